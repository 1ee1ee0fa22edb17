/** Successive versions of a program, each `{ files, passes }`, in the format of test/cases/incremental. */
export function scenario(options, versions) {
  const steps = versions.map(({ files, passes }, index) => {
    const before = versions[index - 1]?.files ?? {};
    const deleted = Object.keys(before).filter((file) => !(file in files));
    const written = Object.entries(files).filter(([file, text]) => before[file] !== text);
    return [
      `== ${index === 0 ? 'first build' : 'edit'} ==\nexpect: ${passes ? 'ok' : 'error'}\n`,
      deleted.length > 0 ? `delete: ${deleted.join(' ')}\n` : '',
      ...written.map(([file, text]) => `-- ${file} --\n${text}`),
    ].join('');
  });
  return [`options: ${JSON.stringify(options)}\n`, ...steps].join('\n');
}
