import { type Command, Help, type Option } from 'commander';
import { commandLine } from '../../operator/src/cli/commands/command-line.ts';
import { Terminal } from '../../operator/src/cli/terminal.ts';

/** Most commands have these, so the page names them once. */
const SHARED = ['--output', '--kubeconfig', '--context', '--namespace'];

const help = new Help();

export function commandReference(): string {
  const sections = commandLine(new Terminal(false)).commands.map(section);
  const opening =
    '`stagewatch COMMAND --help` says the same, with examples. Every command takes `-o json`. ' +
    "Those that reach a cluster take kubectl's `--kubeconfig`, `--context` and `-n`, before or after the command.";
  return `${['# Commands', opening, ...sections].join('\n\n')}\n`;
}

function section(command: Command): string {
  const isOwn = ({ long = '' }: Option) => !SHARED.includes(long);
  const rows = [
    ...command.registeredArguments.map((argument) =>
      row(argument.name().toUpperCase(), help.argumentDescription(argument)),
    ),
    ...command.options
      .filter(isOwn)
      .map((option) => row(option.flags, help.optionDescription(option))),
  ];
  const table = ['| Argument or flag | Meaning |', '| --- | --- |', ...rows].join('\n');
  return [`## ${command.name()}`, command.description(), table].join('\n\n');
}

function row(term: string, meaning: string): string {
  const cells = [`\`${term}\``, meaning].map((cell) => cell.replaceAll('|', String.raw`\|`));
  return `| ${cells.join(' | ')} |`;
}
