# shellcheck shell=sh
# What the launchers of the checkout and of the archive share.

fail() {
  echo "kappa: $1" >&2
  exit 1
}

# Sets $java, $java_version and $java_major.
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

# Lists the classes that a short run of this kind loads.
rehearse() {
  option="price --spot 1 --strike 1 --expiry 1d --sigma 20% --tau 1min --rate 1%"
  # shellcheck disable=SC2086 # it holds several words
  case $1 in
  price) set -- $option ;;
  price-json) set -- $option --json ;;
  *)
    "$java" -cp "$path" io.kappa.cli.Kappa simulate --sessions 3 --spacing 1min >"$scratch/ticks.csv"
    set -- "$1" "$scratch/ticks.csv"
    ;;
  esac
  "$java" -XX:TieredStopAtLevel=1 -Xshare:off -XX:DumpLoadedClassList="$scratch/list" -cp "$path" io.kappa.cli.Kappa "$@"
}

# Most of a short command's time goes to loading classes. So its first call keeps them beside kappa's jar, if it may
# write there. Sets $path and $sharing.
# shellcheck disable=SC3013 # every sh in use has -nt
share_classes() {
  # Java opens jars in this order until it finds a class, and cannot share all of picocli's.
  path=$jar
  for library in "$libraries"/picocli-* "$libraries"/*.jar; do path=$path:$library; done
  classes=${jar%.jar}-$1-java$java_version.jsa
  scratch=$classes.$$
  if ! [ "$classes" -nt "$jar" ] && mkdir "$scratch" 2>/dev/null; then
    # An empty file notes that this Java cannot, so that it is not tried again.
    {
      rehearse "$1" &&
        "$java" -Xshare:dump -XX:SharedClassListFile="$scratch/list" -XX:SharedArchiveFile="$scratch/kept" -cp "$path"
    } </dev/null >/dev/null 2>&1 || { rm -f "$scratch/kept" && : >"$scratch/kept"; }
    mv -f "$scratch/kept" "$classes"
    rm -rf "$scratch"
  fi
  if [ -s "$classes" ]; then sharing=-XX:SharedArchiveFile=$classes; fi
}

# A run over files ends in seconds: too soon for a compiler that inlines all it can, or to mind a collector's pauses.
tune_for_files() {
  flags="$flags -XX:FreqInlineSize=100"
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
  path="$jar:$libraries/*"
  sharing=
  one_price="-XX:TieredStopAtLevel=1 -XX:-UsePerfData"
  case "$*" in
  price\ *--batch*) ;;
  price\ *--json*) share_classes price-json && flags="$flags $one_price" ;;
  price\ *) share_classes price && flags="$flags $one_price" ;;
  calibrate\ * | score\ *) share_classes "$1" && tune_for_files ;;
  esac
  set -f
  # shellcheck disable=SC2086 # each holds several words
  exec "$java" $flags ${sharing:+"$sharing" -Xlog:disable} ${JAVA_OPTS:-} -cp "$path" io.kappa.cli.Kappa "$@"
}
