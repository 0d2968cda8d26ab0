/** One try at downloading a file. */
export interface Download {
  /** Differs for different content, if the server says enough for that. */
  version?: string;
  /** Ends with a TransientError if the file did not arrive whole. */
  body: AsyncIterable<Buffer>;
  /** False if a cut-off body could not be told from a whole one. */
  isChecked: boolean;
  close: () => void;
}

export interface RemoteFile {
  /** For rows and messages. */
  name: string;
  open: () => Promise<Download>;
}
