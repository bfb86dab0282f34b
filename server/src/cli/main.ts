#!/usr/bin/env node
import { describeProblem, Failure, problemOf } from '#shared/errors.ts';
import { packageVersion } from '../installation.ts';
import { dropLineEnds, readSettings, usage } from './settings.ts';
import { warn } from './warn.ts';

async function main(): Promise<void> {
  const args = process.argv.slice(2);
  dropLineEnds(process.env);
  // It has options of its own.
  if (args[0] === 'hub') return (await import('./hub.ts')).hub(args.slice(1), process.env);
  const settings = readSettings(args, process.env);
  const [command, ...rest] = settings.positionals;
  if (settings.help) {
    process.stdout.write(usage);
  } else if (settings.version) {
    console.log(packageVersion());
  } else if (command === 'hub') {
    throw new Failure('bad-request', 'Options go after the word: stillpoint hub [options]. For a folder, use ./hub.');
  } else if (command === 'doctor') {
    await (await import('./doctor.ts')).doctor(settings, rest[0] ?? '.');
  } else if (command === 'tools') {
    process.exitCode = await (await import('./tools.ts')).tools(settings, rest);
  } else if (command === 'record') {
    const code = await (await import('./record.ts')).record(settings, rest);
    // Standard input may still be open, so the process wouldn't end by itself.
    await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
    process.exit(code);
  } else if (command === 'export') {
    await (await import('./export.ts')).exportRecording(rest, settings.record.out);
  } else if (command === 'hosted') {
    await (await import('../hosted/main.ts')).hosted(process.env, settings.unwatchedMinutes);
  } else if (command === 'adapter') {
    if (rest.join(' ') !== 'node')
      throw new Failure('bad-request', 'The adapter that comes with Stillpoint is run as: stillpoint adapter node');
    await import('../node-adapter/main.ts');
  } else {
    await (await import('./serve.ts')).serve(settings);
  }
}

await main().catch((error: unknown) => {
  warn(describeProblem(problemOf(error)));
  process.exit(1);
});
