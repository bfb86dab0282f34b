import { signal } from '@preact/signals';
import { limits } from '#shared/limits.ts';

/** A server may log thousands of lines a second. */
const SHOW_MS = 100;

/** The end of what a server's processes have logged, one after another. */
export class ServerLog {
  readonly text = signal('');
  #earlier = '';
  #own = '';
  #pid: number | undefined;
  #timer: number | undefined;

  /** A process that was here before tells its log again, which replaces what was heard of it. */
  begin(pid: number, log: string): void {
    if (pid !== this.#pid)
      this.#earlier = `${this.#earlier}${this.#own}${/[^\n]$/.test(this.#own) ? '\n' : ''}[Process ${pid}]\n`;
    this.#earlier = this.#earlier.slice(-limits.serverLogCharacters);
    this.#pid = pid;
    this.#own = '';
    this.add(log);
  }

  add(text: string): void {
    this.#own += text;
    this.#timer ??= setTimeout(() => {
      const all = this.#earlier + this.#own;
      const most = limits.serverLogCharacters;
      this.#timer = undefined;
      this.#own = this.#own.slice(-most);
      this.text.value = all.length > most ? `[Only the last ${most} characters are kept.]\n${all.slice(-most)}` : all;
    }, SHOW_MS);
  }
}
