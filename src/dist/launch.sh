# shellcheck shell=sh
# What the launchers of the checkout and of the archive share.

fail() {
  echo "kappa: $1" >&2
  exit 1
}

# Sets $java and $java_major.
find_java() {
  java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") && [ -x "$java" ] ||
    fail "Java was not found${JAVA_HOME:+ in JAVA_HOME ($JAVA_HOME)}. Install Java 17 or later, or set JAVA_HOME to it."
  # Reading the release file is much quicker than asking Java.
  real_java=$(readlink -f "$java")
  java_version=$(sed -nE 's/^JAVA_VERSION="([0-9.]+).*/\1/p' "${real_java%/*}/../release" 2>/dev/null) || true
  [ -n "$java_version" ] || java_version=$("$java" -version 2>&1 | sed -nE 's/.*version "([0-9.]+).*/\1/p' | head -n 1)
  java_major=${java_version%%.*}
  [ "${java_major:=17}" -ge 17 ] || fail "$java is older than Java 17. Install Java 17 or later, or set JAVA_HOME to it."
}

# A run over files ends too soon for a compiler that inlines all it can. Its threads use every core, so the compiler
# takes its time from them, and is kept to the code that is busiest.
spare_compiler() {
  flags="$flags -XX:FreqInlineSize=100 -XX:InlineSmallCode=1000"
  flags="$flags -XX:Tier4InvocationThreshold=15000 -XX:Tier4MinInvocationThreshold=2000 -XX:Tier4CompileThreshold=40000"
}

# With no broker, nothing minds a collector's pauses either.
tune_for_files() {
  spare_compiler
  case "${JAVA_OPTS:-}${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-}${_JAVA_OPTIONS:-}" in
  *GC* | *@*) ;;
  *) flags="$flags -XX:+UseSerialGC" ;;
  esac
}

# launch JAR LIBRARY_FOLDER [ARGUMENT...]
launch() {
  jar=$1
  libraries=$2
  shift 2
  flags="--enable-native-access=ALL-UNNAMED"
  if [ "$java_major" -ge 24 ]; then flags="$flags --sun-misc-unsafe-memory-access=allow"; fi
  if [ -t 2 ]; then flags="$flags -Dkappa.terminal=true"; fi
  # In an ASCII locale, Java cannot open a path or read an argument with any other character.
  if [ "$(locale charmap 2>/dev/null)" = ANSI_X3.4-1968 ]; then export LC_ALL=C.UTF-8; fi
  case "$*" in
  price\ *--batch*) ;;
  # The demo does little more than start a broker, which takes twice as long beside the optimising compiler.
  demo | demo\ *) flags="$flags -XX:TieredStopAtLevel=1" ;;
  # One price is over before the optimising compiler or a monitoring tool could be of use.
  price\ *) flags="$flags -XX:TieredStopAtLevel=1 -XX:-UsePerfData" ;;
  calibrate\ * | score\ * | replay\ *--direct*) tune_for_files ;;
  replay\ *) spare_compiler ;;
  # A chain passes once through much code, so the optimising compiler costs more than it saves.
  surface\ *)
    tune_for_files
    flags="$flags -XX:TieredStopAtLevel=1"
    ;;
  esac
  # Java opens jars in order until it finds a class, and every command starts with picocli's.
  path=$jar
  for library in "$libraries"/picocli-*.jar; do path=$path:$library; done
  set -f
  # shellcheck disable=SC2086 # each holds several words
  exec "$java" $flags ${JAVA_OPTS:-} -cp "$path:$libraries/*" io.kappa.cli.Kappa "$@"
}
