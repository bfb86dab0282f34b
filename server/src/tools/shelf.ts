// A tool's folder in the state directory. Each version is built where it will stay, since a Python environment can't
// be moved, and `installed.json` says which one is in use.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { type ErrorCode, errorStatus, Failure } from '#shared/errors.ts';
import type { Tool } from '../presets/preset.ts';
import type { Recipe } from './recipe.ts';

const FORMAT = 1;
export const BUILD = /^build-[\da-f]+$/;

const recordSchema = z.object({
  version: z.literal(FORMAT),
  folder: z.string().regex(BUILD),
  /** From that folder. */
  file: z.string(),
  /** The tool's own version, or its commit. */
  release: z.string(),
  /** The digest of the recipe that made it. */
  recipe: z.string(),
});
export type Installed = z.infer<typeof recordSchema>;

const progressSchema = z.object({
  version: z.literal(FORMAT),
  run: z.string(),
  phase: z.enum(['running', 'done', 'failed', 'cancelled']),
  step: z.string(),
  problem: z
    .object({
      code: z.enum(Object.keys(errorStatus) as ErrorCode[]),
      message: z.string(),
      remedy: z.string().optional(),
      detail: z.string().optional(),
    })
    .optional(),
});
export type Progress = Omit<z.infer<typeof progressSchema>, 'version'>;

export function digestOf(recipe: Recipe): string {
  const sorted = Object.entries(recipe).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash('sha256').update(JSON.stringify(sorted)).digest('hex').slice(0, 16);
}

export function uniqueName(): string {
  return randomBytes(6).toString('hex');
}

/** Is written whenever anything on any shelf changes, for other processes to see. */
export function stampIn(stateDir: string): string {
  return join(stateDir, 'tools', '.changed');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export class Shelf {
  readonly name: string;
  readonly folder: string;
  readonly #stateDir: string;

  constructor(stateDir: string, name: string) {
    this.name = name;
    this.folder = join(stateDir, 'tools', name);
    this.#stateDir = stateDir;
  }

  static of(stateDir: string, id: string, tool: Tool): Shelf {
    return new Shelf(stateDir, tool.shelf ?? id);
  }

  static all(stateDir: string): Shelf[] {
    return namesIn(join(stateDir, 'tools')).flatMap((name) => (name.startsWith('.') ? [] : new Shelf(stateDir, name)));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  names(): string[] {
    return namesIn(this.folder);
  }

  /** Empty if there is no such file. */
  text(name: string): string {
    try {
      return readFileSync(this.path(name), 'utf8');
    } catch {
      return '';
    }
  }

  record(): Installed | undefined {
    return recordSchema.safeParse(this.#json('installed.json')).data;
  }

  /** The version in use, if its file is still there. */
  working(): (Installed & { path: string }) | undefined {
    const record = this.record();
    const path = record && join(this.folder, record.folder, record.file);
    return path && existsSync(path) ? { ...record, path } : undefined;
  }

  /** What a later release wrote is not ours to touch. */
  refuseIfNewer(): void {
    if (z.object({ version: z.number().gt(FORMAT) }).safeParse(this.#json('installed.json')).success)
      throw new Failure(
        'unsupported',
        `${this.folder} was made by a newer Stillpoint. Use that, or delete the folder.`,
      );
  }

  progress(): Progress | undefined {
    return progressSchema.safeParse(this.#json('progress.json')).data;
  }

  swapIn(record: Omit<Installed, 'version'>): void {
    this.#write('installed.json', record);
  }

  report(progress: Progress): void {
    this.#write('progress.json', progress);
  }

  announce(): void {
    writeFileSync(stampIn(this.#stateDir), uniqueName());
  }

  #json(name: string): unknown {
    try {
      return JSON.parse(this.text(name));
    } catch {
      return undefined;
    }
  }

  #write(name: string, value: object): void {
    writeFileAtomic.sync(this.path(name), `${JSON.stringify({ version: FORMAT, ...value }, null, 2)}\n`);
    this.announce();
  }
}
