# Shared by .ci/run and .ci/full. A script runs its parts one after another, even after a failure, and then calls `finish`.

export NO_SKIPS=1 NO_COLOR=1
unset MATRIX SECOND_JDK

summary=()
status=0

# part TITLE COMMAND... runs the command, and notes its outcome and its time.
part() {
  local title=$1 started=$SECONDS outcome=ok
  shift
  echo "== $title"
  if ! "$@"; then
    outcome=FAILED
    status=1
  fi
  summary+=("$(summary_line "$outcome" $((SECONDS - started)) "$title")")
  echo "== ${summary[-1]}"
}

# finish prints the outcome and time of each part, and ends the script with a failure if any part failed.
finish() {
  echo "== Summary of $0"
  printf '%s\n' "${summary[@]}" "$(summary_line '' $SECONDS 'in all')"
  exit $status
}

summary_line() {
  printf '%-6s %3d:%02d  %s' "$1" $(($2 / 60)) $(($2 % 60)) "$3"
}

# jdk_home VERSION prints the folder of that JDK.
jdk_home() {
  local release
  release=$(grep -l "^JAVA_VERSION=\"$1[.\"]" /usr/lib/jvm/*/release | sed -n 1p) || {
    echo "JDK $1 is not under /usr/lib/jvm" >&2
    return 1
  }
  echo "${release%/release}"
}

JAVA_HOME=$(jdk_home 17)
export JAVA_HOME
second_jdk=$(jdk_home 25)

# on_second_jdk COMMAND... runs the command on JDK 25. Every other command runs on JDK 17.
on_second_jdk() {
  JAVA_HOME=$second_jdk SECOND_JDK=1 "$@"
}
