/** Where local mode says what it is doing. */
export interface Progress {
  progress(topic: string, detail?: string): void;
  note(text: string): void;
}
