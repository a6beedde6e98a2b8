# shellcheck shell=bash
# Starts the JVM, for the launcher of a checkout and for that of the archive.
# JAVA_HOME picks the JDK. JAVA_OPTS comes after our own JVM options, and so overrides them.

fail() {
  echo "cruet: $1" >&2
  exit 1
}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
  fail "there is no java in ${JAVA_HOME:+JAVA_HOME, }${JAVA_HOME:-the PATH}; install a JDK, 17 or later"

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
  # A graph is long-lived arrays. A small nursery keeps short-lived garbage from adding to the peak,
  # and a large initial heap, which costs nothing until it is touched, spares full collections.
  [[ $given == *-Xm[xsn]* || $given == *RAM* || $given == *HeapSize* || $given == *NewSize* ]] ||
    options+=(-Xmn64m -XX:SurvivorRatio=30 -XX:-UseAdaptiveSizePolicy -XX:InitialRAMPercentage=25)
  huge_pages=/sys/kernel/mm/transparent_hugepage/enabled
  [[ -r $huge_pages && $(<$huge_pages) != *'[never]'* ]] && options+=(-XX:+UseTransparentHugePages)
  [[ -t 1 ]] && options+=(-Dcruet.terminal.out=true)
  [[ -t 2 ]] && options+=(-Dcruet.terminal.err=true)

  # Our RDMA library comes after any libdisni.so of the user's own.
  [[ ! -d $native ]] || export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$native

  # In the C locale the JVM would garble every name and path that is not ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

  # Classes that a small job has loaded are kept ready parsed, which shortens every start. The archive fits
  # only the heap that it was made with. An empty one records that this JDK cannot make any.
  archive=$cache/classes${java//[^[:alnum:]]/-}.jsa
  if [[ ! $given =~ -Xmx|RAM|HeapSize|Compressed|-Xshare|ZGC ]]; then
    if [[ ! $archive -nt $jar || $java -nt $archive ]] && mkdir -p "$cache" 2>/dev/null && [[ -w $cache ]]; then
      : >"$archive.$$" && mv -f "$archive.$$" "$archive"
      if (
        unset "${!CRUET_@}"
        "$java" "${options[@]}" -XX:ArchiveClassesAtExit="$archive.$$" -jar "$jar" run pagerank "$root/examples/kitchen.txt"
      ) </dev/null &>/dev/null && [[ -s $archive.$$ ]]; then
        mv -f "$archive.$$" "$archive"
      fi
      rm -f "$archive.$$"
    fi
    [[ ! -s $archive ]] || options+=("-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off:stderr')
  fi

  set -f
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -jar "$jar" "$@"
}
