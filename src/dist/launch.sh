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
  release=$(dirname "$(readlink -f "$java")")/../release
  java_major=$({ grep '^JAVA_VERSION=' "$release" 2>/dev/null || "$java" -version 2>&1; } |
    sed -nE 's/.*(VERSION=|version )"([0-9]+).*/\2/p' | head -n 1)
  [ "${java_major:=17}" -ge 17 ] || fail "$java is older than Java 17. Install Java 17 or later, or set JAVA_HOME to it."
}

# Nearly all the time of one `price` goes to opening jars and loading classes. So it gets only the jars that it needs,
# and its first call keeps their classes beside kappa's jar, if it may write there.
launch_price() {
  for library in "$libraries"/picocli-* "$libraries"/commons-math3-* "$libraries"/commons-numbers-* \
    "$libraries"/commons-text-* "$libraries"/commons-lang3-* "$libraries"/fastdoubleparser-* \
    "$libraries"/jackson-core-* "$libraries"/jackson-databind-* "$libraries"/jackson-annotations-*; do
    few=${few:-$jar}:$library
  done
  classes=${jar%.jar}-java$java_major.jsa
  if [ -z "$(find "$classes" -newer "$jar" 2>/dev/null)" ] && touch "$classes.$$" 2>/dev/null; then
    {
      "$java" -Xshare:off -XX:DumpLoadedClassList="$classes.$$.list" -cp "$few" io.kappa.cli.Kappa \
        price --spot 1 --strike 1 --expiry 1d --sigma 20% --tau 1min --rate 1% --json &&
        "$java" -Xshare:dump -XX:SharedClassListFile="$classes.$$.list" -XX:SharedArchiveFile="$classes.$$" -cp "$few"
      mv -f "$classes.$$" "$classes"
      rm -f "$classes.$$.list"
    } </dev/null >/dev/null 2>&1 || true
  fi
  if [ -s "$classes" ]; then set -- -XX:SharedArchiveFile="$classes" -Xlog:disable "$@"; fi
  set -f
  # shellcheck disable=SC2086 # each holds several words
  exec "$java" $flags -XX:TieredStopAtLevel=1 -XX:-UsePerfData ${JAVA_OPTS:-} -cp "$few" "$@"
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
  *--batch*) ;;
  price\ *) few='' && launch_price io.kappa.cli.Kappa "$@" ;;
  esac
  set -f
  # shellcheck disable=SC2086 # each holds several words
  exec "$java" $flags ${JAVA_OPTS:-} -cp "$jar:$libraries/*" io.kappa.cli.Kappa "$@"
}
