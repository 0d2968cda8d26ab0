/** Writes zod schemas as Python 3.9 types, laid out as Ruff would format them. */
import { z } from 'zod';

type Schema = z.core.$ZodType;

/** Those that a schema is likely to use as a field's name. */
const KEYWORDS = new Set(['from', 'in', 'as', 'is', 'class', 'import', 'global', 'with', 'for']);

/**
 * A TypedDict for each object among `named`, and for each object within them. One that `named`
 * lacks is called after its parent and its field. One that extends any of `bases` inherits from it.
 */
export function typedDicts(named: Record<string, Schema>, bases: z.ZodObject[] = []): string[] {
  const names = new Map(Object.entries(named).map(([name, schema]) => [schema, name]));
  const definitions = new Map<string, Definition>();
  const alternatives = new Set<string>();

  function typeOf(schema: Schema, fallback: string): string {
    if (schema instanceof z.ZodOptional) return `NotRequired[${typeOf(schema.unwrap(), fallback)}]`;
    if (schema instanceof z.ZodDefault) return typeOf(schema.unwrap(), fallback);
    if (schema instanceof z.ZodArray) return `list[${typeOf(schema.element, fallback)}]`;
    if (schema instanceof z.ZodRecord) return `dict[str, ${typeOf(schema.valueType, fallback)}]`;
    if (schema instanceof z.ZodUnion) {
      const types = schema.options.map((option, at) => typeOf(option, `${fallback}${at + 1}`));
      for (const type of types) alternatives.add(type);
      return types.join(' | ');
    }
    if (schema instanceof z.ZodObject) return define(schema, names.get(schema) ?? fallback);
    return scalarType(schema, fallback);
  }

  function define(schema: z.ZodObject, name: string): string {
    const base = bases.find((each) => each !== schema && isExtension(schema, each));
    const own = Object.entries<Schema>(schema.shape).filter(([key]) => !base?.shape[key]);
    const fields = own.map(([key, field]): Field => {
      return [key, typeOf(field, name + key.charAt(0).toUpperCase() + key.slice(1))];
    });
    definitions.set(name, { parent: base ? typeOf(base, `${name}Base`) : 'TypedDict', fields });
    return name;
  }

  for (const [name, schema] of Object.entries(named)) typeOf(schema, name);
  return [...definitions].map(([name, each]) => typedDict(name, each, alternatives.has(name)));
}

type Field = [key: string, type: string];

interface Definition {
  parent: string;
  fields: Field[];
}

function isExtension(schema: z.ZodObject, base: z.ZodObject): boolean {
  return Object.entries(base.shape).every(([key, field]) => schema.shape[key] === field);
}

/** mypy tells the members of a union apart by `key in value` only if they are final. */
function typedDict(name: string, { parent, fields }: Definition, isFinal: boolean): string {
  if (fields.some(([key]) => KEYWORDS.has(key))) {
    // Quoted, since this form evaluates its types, and Python 3.9 has no NotRequired.
    const entries = fields.map(([key, type]) => `        "${key}": ${quoted(type)},\n`).join('');
    return `${name} = TypedDict(\n    "${name}",\n    {\n${entries}    },\n)`;
  }
  const lines = fields.map(([key, type]) => `    ${key}: ${type}`);
  return [...(isFinal ? ['@final'] : []), `class ${name}(${parent}):`, ...lines].join('\n');
}

function quoted(type: string): string {
  return type.includes('"') ? `'${type}'` : `"${type}"`;
}

function scalarType(schema: Schema, field: string): string {
  if (schema instanceof z.ZodString) return 'str';
  if (schema instanceof z.ZodBoolean) return 'bool';
  if (schema instanceof z.ZodNumber) return schema.format === 'safeint' ? 'int' : 'float';
  if (schema instanceof z.ZodEnum) return literal(schema.options);
  if (schema instanceof z.ZodLiteral) return literal([...schema.values]);
  throw new Error(
    `${field} is a zod ${schema._zod.def.type}: add its Python type to python-types.ts`,
  );
}

function literal(values: unknown[]): string {
  return `Literal[${values.map((value) => JSON.stringify(value)).join(', ')}]`;
}
