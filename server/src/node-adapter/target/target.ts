import { Breakpoints } from '../breakpoints/breakpoints.ts';
import type { Client } from '../client.ts';
import { watchConsole } from '../console/watch.ts';
import { installAgent } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { LoadedSources } from '../sources/loaded-sources.ts';
import { readSourceOptions, type SourceOptions } from '../sources/options.ts';
import type { Paths } from '../sources/paths.ts';
import { Scripts } from '../sources/scripts.ts';
import { captureAhead } from '../values/capture.ts';
import { scopesOf } from '../values/scopes.ts';
import { Variables } from '../values/variables.ts';
import { Blackbox } from './blackbox.ts';
import { ExceptionFilters } from './exception-filters.ts';
import { Exceptions } from './exceptions.ts';
import { Execution } from './execution.ts';
import { Startup } from './startup.ts';
import type { Stop } from './stop.ts';

export interface TargetOptions {
  paths: Paths;
  /** The file at whose first statement to stop. */
  entry?: string | undefined;
  /** It was started to wait for us, though it may not be waiting yet. */
  waits: boolean;
  /** It was started by someone else, and found waiting for a debugger. */
  held?: boolean | undefined;
  /** The arguments of `launch` or `attach`, for the options that concern sources. */
  configuration?: object | undefined;
}

/** One inspector target being debugged for one client, however it was started or found. */
export class Target {
  readonly inspector: Inspector;
  readonly client: Client;
  readonly scripts: Scripts;
  readonly blackbox: Blackbox;
  readonly loadedSources: LoadedSources;
  readonly breakpoints: Breakpoints;
  readonly exceptions: Exceptions;
  readonly startup: Startup;
  readonly execution: Execution;
  readonly variables: Variables;

  /** Prepares a target. One that is waiting for a debugger goes on waiting until `run`. */
  static async open(inspector: Inspector, client: Client, options: TargetOptions): Promise<Target> {
    const { paths, entry, waits, held, configuration } = options;
    const target = new Target(inspector, client, paths, readSourceOptions(configuration));
    // Told to run before it has begun to wait, Node would wait forever. Older versions can't say when that is.
    if (waits)
      await new Promise((resolve) => {
        inspector.on('NodeRuntime.waitingForDebugger', resolve);
        inspector.send('NodeRuntime.enable').catch(resolve);
      });
    await Promise.all([
      inspector.send('NodeRuntime.notifyWhenWaitingForDisconnect', { enabled: true }),
      inspector.send('Debugger.enable', {}),
      (waits || held) && target.startup.setUp(),
    ]);
    await Promise.all([
      target.blackbox.apply(),
      target.exceptions.apply(),
      installAgent(inspector, (report) => target.breakpoints.print(report)),
      waits && watchConsole(target),
    ]);
    await target.execution.prepare(entry && paths.toReal(entry));
    return target;
  }

  private constructor(inspector: Inspector, client: Client, paths: Paths, sourceOptions: SourceOptions) {
    this.inspector = inspector;
    this.client = client;
    this.scripts = new Scripts(inspector, paths, sourceOptions, (script) => {
      this.breakpoints.bind(script);
      this.execution.tracing?.add(script);
      this.loadedSources.announce(script);
    });
    this.blackbox = new Blackbox(inspector, this.scripts);
    this.loadedSources = new LoadedSources(this.scripts, client);
    this.breakpoints = new Breakpoints(inspector, this.scripts, client);
    this.exceptions = new Exceptions(inspector, this.scripts, new ExceptionFilters(inspector, client));
    this.startup = new Startup(inspector);
    this.execution = new Execution(this);
    this.variables = new Variables(inspector, () => this.execution.stop);
  }

  /** Every client goes on to ask for the locals of the innermost frame, unless it is recording. */
  stopped({ frames: [top] }: Stop): void {
    if (this.execution.tracing) {
      captureAhead(this);
      return;
    }
    const [locals] = top?.call && !top.place?.skipped ? scopesOf(this, top) : [];
    if (locals) this.variables.readAhead(locals.variablesReference);
  }

  async run(): Promise<void> {
    await this.breakpoints.settled;
    this.startup.run();
  }
}
