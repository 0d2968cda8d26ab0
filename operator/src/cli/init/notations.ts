/** What a column's values show of its decimal mark, or of its order of day and month. */
export class ColumnNotations<Reading extends string> {
  /** In any file. */
  readonly shown = new Set<Reading>();
  /** A value of a file that shows both readings. */
  conflict?: string;
  /** An ambiguous value of a file that shows neither. */
  open?: string;
  #shownInFile?: Reading;
  #ambiguousInFile?: string;

  add(text: string, shows: Reading | undefined, isAmbiguous: boolean): void {
    if (isAmbiguous) this.#ambiguousInFile ??= text;
    if (shows === undefined || shows === this.#shownInFile) return;
    if (this.#shownInFile) this.conflict ??= text;
    this.#shownInFile ??= shows;
    this.shown.add(shows);
  }

  /** Files may come from different locales, so preprocess settles each by itself. */
  endFile(): void {
    if (!this.#shownInFile) this.open ??= this.#ambiguousInFile;
    this.#shownInFile = undefined;
    this.#ambiguousInFile = undefined;
  }

  /**
   * The reading of the open values: the user's, or else the one that all values agree on. It
   * will hold for the whole column, so none of the column's own values may contradict it.
   */
  settle(given: Reading | undefined, elsewhere: Iterable<Reading>): Reading | undefined {
    const readings = new Set([...this.shown, ...(given ? [given] : elsewhere)]);
    return readings.size === 1 ? [...readings][0] : undefined;
  }
}
