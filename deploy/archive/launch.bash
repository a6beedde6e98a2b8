# shellcheck shell=bash
# Starts the JVM, for the launcher of a checkout and for that of the archive.
# JAVA_HOME picks the JDK. JAVA_OPTS comes after our own JVM options, and so overrides them.

fail() {
  echo "cruet: $1" >&2
  exit 1
}

# A subshell or a helper program costs a millisecond or two, so the usual path through this file starts none.
if [[ -n ${JAVA_HOME:-} ]]; then
  java=$JAVA_HOME/bin/java
  [[ -x $java ]] || fail "there is no java in JAVA_HOME, $JAVA_HOME; install a JDK, 17 or later"
else
  hash java 2>/dev/null || fail "there is no java in the PATH; install a JDK, 17 or later"
  java=${BASH_CMDS[java]:-$(command -v java)}
fi

# Usage: make_class_archive ROOT JAR STEM
# Runs the usual commands once, and archives the classes that they load. JDK 25 and later make an ahead-of-time cache,
# and older ones a class-data sharing archive. Prints the JVM options that use it, or nothing if this JDK cannot make one.
make_class_archive() (
  root=$1 jar=$2 stem=$3
  unset "${!CRUET_@}"
  trap 'rm -f "$stem.$$" "$stem.$$".*' EXIT
  exec 3>&1 </dev/null &>/dev/null
  training=("-Dcruet.training=$root" -jar "$jar")
  if grep -qE '^JAVA_VERSION="(2[5-9]|[3-9][0-9])' "$(dirname "$(readlink -f "$java")")/../release" &&
    "$java" "${options[@]}" "-XX:AOTCacheOutput=$stem.$$" "${training[@]}" && mv -f "$stem.$$" "$stem.aot"; then
    printf '%s\n' "-XX:AOTCache=$stem.aot" '-Xlog:aot*=off,cds*=off:stderr' >&3
  elif "$java" "${options[@]}" "-XX:DumpLoadedClassList=$stem.$$.list" "${training[@]}" &&
    "$java" "${options[@]}" -Xshare:dump "-XX:SharedClassListFile=$stem.$$.list" "-XX:SharedArchiveFile=$stem.$$" -cp "$jar" &&
    mv -f "$stem.$$" "$stem.jsa"; then
    printf '%s\n' "-XX:SharedArchiveFile=$stem.jsa" '-Xlog:cds*=off:stderr' >&3
  fi
)

# Usage: read_class_archive_index JAR INDEX
# The index has a line for the jar and one for the java that the archive was made with, and then one for each JVM option.
# Adds those options, or fails if the index is missing or out of date.
read_class_archive_index() {
  local jar=$1 index=$2 line lines=()
  [[ $index -nt $jar && ! $java -nt $index && -r $index ]] || return 1
  while IFS= read -r line; do lines+=("$line"); done <"$index"
  [[ ${lines[0]:-} == "$jar" && ${lines[1]:-} -ef $java ]] || return 1
  options+=("${lines[@]:2}")
}

# Usage: use_class_archive ROOT JAR CACHE_FOLDER
# Adds the options for an archive of parsed classes, which shortens every start, and first makes it if need be.
use_class_archive() {
  local root=$1 jar=$2 cache=$3
  local stem=$cache/classes${java//[^[:alnum:]]/-}
  read_class_archive_index "$jar" "$stem.index" && return
  mkdir -p "$cache" 2>/dev/null && [[ -w $cache ]] || return 0
  # An index with no options goes first, so that commands which start meanwhile do not make archives too.
  local heading
  heading=$jar$'\n'$(readlink -f "$java" || echo "$java")
  echo "$heading" >"$stem.index.$$" && mv -f "$stem.index.$$" "$stem.index"
  { echo "$heading" && make_class_archive "$root" "$jar" "$stem"; } >"$stem.index.$$" || true
  mv -f "$stem.index.$$" "$stem.index"
  read_class_archive_index "$jar" "$stem.index" || true
}

# Usage: launch ROOT JAR NATIVE_FOLDER CACHE_FOLDER ARGUMENT...
launch() {
  local root=$1 jar=$2 native=$3 cache=$4
  shift 4

  # Standard output is for results, so the JVM's own warnings go to standard error.
  options=(-Xlog:disable -Xlog:all=warning:stderr -XX:-UsePerfData -XX:MaxRAMPercentage=80)
  # Curator uses sun.misc.Unsafe, of which JDK 24 and later would warn on every cluster command.
  options+=(-Dsun.misc.unsafe.memory.access=allow)
  given="${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}"
  [[ $given == *-XX:+Use*GC* ]] || options+=(-XX:+UseParallelGC)
  # A graph is long-lived arrays. A small young generation keeps short-lived garbage from adding to the peak. Each gigabyte
  # of initial heap adds 3 ms to the start, so the heap starts small, and grows in large steps to spare full collections.
  [[ $given == *-Xm[xsn]* || $given == *RAM* || $given == *HeapSize* || $given == *NewSize* ]] ||
    options+=(-Xmn64m -XX:SurvivorRatio=30 -XX:-UseAdaptiveSizePolicy -XX:InitialRAMPercentage=5 -XX:MinHeapDeltaBytes=2g)
  huge_pages=/sys/kernel/mm/transparent_hugepage/enabled
  [[ -r $huge_pages ]] && read -r modes <$huge_pages && [[ $modes != *'[never]'* ]] && options+=(-XX:+UseTransparentHugePages)
  [[ -t 1 ]] && options+=(-Dcruet.terminal.out=true)
  [[ -t 2 ]] && options+=(-Dcruet.terminal.err=true)

  # Our RDMA library comes after any libdisni.so of the user's own.
  [[ ! -d $native ]] || export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$native

  # In the C locale the JVM would garble every name and path that is not ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

  # An archive fits only the kind of heap that it was made with, and the user may have an archive of their own.
  [[ $given =~ -Xmx|RAM|HeapSize|Compressed|Compact|ZGC|-Xshare|Archive|AOT ]] || use_class_archive "$root" "$jar" "$cache"

  set -f
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -jar "$jar" "$@"
}
