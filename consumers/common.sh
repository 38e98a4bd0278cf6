# What the consumers' scripts share. Sourcing it gives a folder, $work, which goes at the end, as do started processes.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
work=$(mktemp -d)
# No JVM here lives long enough to repay the optimizing compiler.
brief=(-XX:TieredStopAtLevel=1 -XX:+UseSerialGC)
java=("${JAVA_HOME:+$JAVA_HOME/bin/}java" "${brief[@]}")
started=()

stop_all() {
  ((${#started[@]})) || return 0
  kill "${started[@]}" 2>/dev/null || true
  wait "${started[@]}" || true
  started=()
}
trap 'stop_all; rm -rf "$work"' EXIT

fail() {
  echo "$1" >&2
  return 1
}

build() {
  MAVEN_OPTS="${MAVEN_OPTS:-} ${brief[0]}" mvn -B -ntp -Dmaven.test.redirectTestOutputToFile -DargLine="${brief[*]}" "$@"
}

# Builds, and leaves the application's dependencies in target/class-path.
build_with_class_path() {
  build -q "$@" dependency:build-classpath -DincludeScope=runtime -Dmdep.outputFile=target/class-path
}

# class_path PROJECT
class_path() {
  echo "$1/target/classes:$(<"$1/target/class-path")"
}

# prints TEXT COMMAND...
prints() {
  local text=$1
  shift
  if "$@" >output 2>&1 && grep -F -- "$text" output; then return; fi
  cat output
  fail "Expected '$*' to succeed and print: $text"
}

# block PAGE LANGUAGE N prints the Nth block of code in that language of a page of the manual.
block() {
  awk -v fence="\`\`\`$2" -v wanted="$3" '
    inside && /^```/ { exit }
    inside { print }
    $0 == fence && ++seen == wanted { inside = 1 }
    END { exit !inside }' "$here/../$1"
}

# eventually COMMAND... tries for two minutes.
eventually() {
  local end=$((SECONDS + 120))
  until "$@" >/dev/null 2>&1; do
    if ((SECONDS > end)) || ! kill -0 "${started[@]}"; then
      tail -n 40 ./*.log >&2
      fail "This never succeeded: $*"
      return
    fi
    sleep 0.3
  done
}

# serve NAME JAVA-ARGUMENTS... starts an application on a free loopback port, with its output in NAME.log.
serve() {
  local name=$1
  shift
  "${java[@]}" "$@" --server.address=127.0.0.1 --server.port=0 --server.shutdown=immediate >"$name.log" 2>&1 &
  started+=($!)
}

# address NAME waits for that application to start.
address() {
  eventually grep -E 'Started [A-Za-z]+ in|APPLICATION FAILED|Application run failed' "$1.log" || return
  grep -Eq 'Started [A-Za-z]+ in' "$1.log" || { cat "$1.log" >&2; return 1; }
  echo "http://127.0.0.1:$(sed -n 's/.* started on port \([0-9]*\).*/\1/p' "$1.log")"
}

# answers STATUS CURL-ARGUMENTS... leaves the body in the file "body".
answers() {
  local wanted=$1 status
  shift
  status=$(curl -sS --noproxy '*' --max-time 30 -o body -w '%{http_code}' "$@")
  [[ $status == "$wanted" ]] || fail "Expected $wanted from $*, but got $status $(<body)"
}
