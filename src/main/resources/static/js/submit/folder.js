// The files of a drop, with those inside its folders.

/** Call it before anything is awaited, since a drop's items are gone after its event. @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const dropped = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const found = dropped.map(({ entry, file }) => (entry?.isDirectory ? filesIn(entry) : file ? [file] : []));
  return (await Promise.all(found)).flat();
}

/** Without what the operating system hid in the folder. @param {File[]} files those of a chosen folder */
export const visibleFiles = (files) => files.filter((file) => !file.webkitRelativePath.includes("/."));

/** @param {FileSystemEntry} entry @returns {Promise<File[]>} */
async function filesIn(entry) {
  if (entry.isFile) {
    return [await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {File[]} */
  const files = [];
  for (;;) {
    // A folder is handed over in batches, of which the last is empty.
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return files;
    const visible = batch.filter(({ name }) => !name.startsWith("."));
    for (const inner of await Promise.all(visible.map(filesIn))) for (const file of inner) files.push(file);
  }
}
