/** What about someone else's file in an output folder can change a build in which processors take part. */
export type Concern = 'nothing' | 'existence' | 'contents';

/** Bundlers write these beside the classes. */
const FRONT_END_ASSET =
  /\.([cm]?js|map|css|html?|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|wasm|webmanifest|gz|br)$/i;
const READ_BY_JAVAC = /\.(class|java)$|META-INF[\\/]services[\\/]/;

/** `requested` are the files that processors asked the Filer for; undefined when that is unknown. */
export function concernOf(file: string, requested: readonly string[] | undefined): Concern {
  if (requested === undefined || requested.includes(file) || READ_BY_JAVAC.test(file)) return 'contents';
  if (FRONT_END_ASSET.test(file)) return 'nothing';
  // A processor that has one file's path can find others without the Filer. And a miss on the classpath goes unseen.
  return requested.length > 0 ? 'contents' : 'existence';
}
