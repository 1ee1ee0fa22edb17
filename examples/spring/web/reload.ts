const currentVersion = (): Promise<string | undefined> =>
  fetch('/dev/version')
    .then((response) => (response.ok ? response.text() : undefined))
    .catch(() => undefined);

/** Reloads the page after each build. Only a server under `gulp dev` has a version; while it restarts it has none. */
export async function reloadOnChange(): Promise<void> {
  const loaded = await currentVersion();
  if (loaded === undefined) return;
  setInterval(async () => {
    if (((await currentVersion()) ?? loaded) !== loaded) location.reload();
  }, 250);
}
