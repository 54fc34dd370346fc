# shellcheck shell=bash
# How the JVM is started. Sourced by a clone's ./perennial and by bin/perennial, which the image runs too.
# JAVA_HOME chooses the JDK, and JAVA_OPTS adds options for the JVM.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "perennial: $1" >&2
  exit 1
}

command -v "$java" >/dev/null || fail "JDK 17 or later is needed, and $java was not found"

# launch HOME JAR_DIRECTORY ARGUMENT... replaces this process with the perennial.jar in that directory.
# HOME is the installation, which holds plugins/.
launch() {
  local home=$1 jars=$2
  shift 2

  # In the C locale, which containers default to, the JVM cannot read arguments or file names beyond ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

  # The JVM's own warnings would go to standard output, among the results.
  local options=(-XX:+ExitOnOutOfMemoryError -Xlog:disable '-Xlog:all=warning,cds*=off:stderr')
  # Left to itself, the JVM spends gigabytes on garbage. This heap starts small and grows only for what is live.
  # Any choice of heap or collector by the user replaces ours, which might contradict it.
  case "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" in
    *-Xm[snx]* | *HeapSize=* | *NewSize=* | *MaxRAM* | *-XX:+Use*GC*) ;;
    *) options+=(-XX:+UseParallelGC -XX:-UseAdaptiveSizePolicy -Xms448m -XX:NewSize=224m) ;;
  esac
  # Less inlining halves the compiler's work, and the code runs no slower.
  options+=(-XX:FreqInlineSize=100 -XX:InlineSmallCode=1000 -XX:MaxInlineLevel=9)
  # On few cores a lone compiler thread gets too little time among the busy ones, and hot code stays slow for long.
  options+=(-XX:CICompilerCount=6)
  # Or the JVM would stop for three full collections while it loads its classes.
  options+=(-XX:MetaspaceSize=128m)
  if [ -f "$jars/perennial.jsa" ]; then
    options+=("-XX:SharedArchiveFile=$jars/perennial.jsa")
  fi
  options+=("-Dperennial.home=$home")
  if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then
    options+=(-Dperennial.terminal=true)
  fi
  set -f
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -jar "$jars/perennial.jar" "$@"
}
