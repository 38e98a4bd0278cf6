<aspectj>
  <aspects>
    <aspect name="com.jcabi.aspects.aj.MethodLogger"/>
  </aspects>
  <weaver options="-Xlint:ignore -nowarn">
    <include within="dev.decorators.benchmarks.Peers.*"/>
    <include within="com.jcabi.aspects.aj.MethodLogger"/>
  </weaver>
</aspectj>
