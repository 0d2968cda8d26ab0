import leven from 'leven';

const MAX_EDITS = 3;

/** The known name that `word` is most likely a slip for, if any is near enough. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  const limit = Math.min(MAX_EDITS, Math.floor(stemOf(typed).length / 2));
  const edits = (name: string): number => {
    const [shorter = '', longer = ''] = [typed, name].sort((a, b) => a.length - b.length);
    // A name that is spelled out or cut short, such as integer for int, is near however long.
    const isStart = shorter.length >= 3 && longer.startsWith(shorter);
    return Math.min(leven(typed, name, { maxDistance: limit + 1 }), isStart ? limit : Infinity);
  };
  return known
    .map((name) => ({ name, distance: edits(name.toLowerCase()) }))
    .filter(({ distance }) => distance <= limit)
    .sort((a, b) => a.distance - b.distance)[0]?.name;
}

/** A shared extension does not make two files alike. */
function stemOf(name: string): string {
  return name.replace(/\.\w+$/, '');
}

/** The end of a message: empty where nothing is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  const name = nearest(word, known);
  return name === undefined ? '' : `; did you mean \`${name}\`?`;
}

export function noSuch(word: string, known: readonly string[]): string {
  const choices = known.length > 0 ? known.join(', ') : 'none';
  return `there is no ${word}; there are ${choices}${didYouMean(word, known)}`;
}
