import { type CrdSchema, KIND_DEFINITIONS, toCrdSchema } from '../../operator/src/api/crd.ts';

/** Described under Pipeline already. */
const INLINE_PIPELINE = 'pipeline';

export function fieldReference(): string {
  const sections = KIND_DEFINITIONS.flatMap(({ kind, spec, status }) => [
    section(`${kind} spec`, spec),
    section(`${kind} status`, toCrdSchema(status, '')),
  ]);
  return (
    [
      '# Fields',
      '`kubectl explain swp.spec` and `kubectl explain swr.status` say the same.',
      ...sections,
    ].join('\n\n') + '\n'
  );
}

function section(title: string, schema: CrdSchema): string {
  const heading = ['| Field | Type | Default | Meaning |', '| --- | --- | --- | --- |'];
  return [`## ${title}`, '', ...heading, ...rowsOf(schema, '')].join('\n');
}

function rowsOf({ properties = {}, required = [] }: CrdSchema, prefix: string): string[] {
  return Object.entries(properties).flatMap(([name, field]) => {
    const path = prefix + name;
    const fallback = required.includes(name) ? 'required' : defaultOf(field);
    const row = `| \`${path}\` | ${typeOf(field)} | ${fallback} | ${field.description ?? ''} |`;
    if (path === INLINE_PIPELINE) return [row];
    if (field.items) return [row, ...rowsOf(field.items, `${path}[].`)];
    const { additionalProperties: values } = field;
    return [
      row,
      ...(typeof values === 'object' ? rowsOf(values, `${path}.*.`) : rowsOf(field, `${path}.`)),
    ];
  });
}

function defaultOf(field: CrdSchema): string {
  const text = field.default === undefined ? '{}' : JSON.stringify(field.default);
  return ['{}', '[]'].includes(text) ? '' : `\`${text.replaceAll('"', '')}\``;
}

function typeOf({
  type = 'string',
  enum: choices,
  items,
  additionalProperties: values,
}: CrdSchema): string {
  if (choices) return choices.map((choice) => `\`${String(choice)}\``).join(', ');
  if (items) return `list of ${typeOf(items)}`;
  return typeof values === 'object' ? `map of ${typeOf(values)}` : type;
}
