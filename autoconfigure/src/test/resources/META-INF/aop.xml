<?xml version="1.0" encoding="UTF-8"?>
<aspectj>
  <weaver>
    <exclude within="dev.decorators.weaving.Unwoven"/>
  </weaver>
</aspectj>
