// The files of this folder are joined into one init script, which Gradle runs for the root build, for buildSrc and for
// each included build. The script only reports facts; ../report.ts has their types, and TypeScript draws the conclusions.

def session = Session.of(gradle)
if (session.request.steps == null) {
  new BuildReporter(gradle, session).install()
} else {
  new StepRunner(gradle, session).install()
}
