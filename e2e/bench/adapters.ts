import { setTimeout as sleep } from 'node:timers/promises';
import { type AdapterName, BareClient, inspect, type Stop } from '../../server/test/support/bare-client.ts';
import { makeFolders } from '../../server/test/support/folders.ts';
import { type Stop as Expected, FIRST_STOP, laterStops, PROGRAM } from './fixture.ts';

/** Lets what follows a stop finish, as it would between a person's key presses. */
const REST_MS = 50;

async function reach(client: BareClient, { line, name, value }: Expected): Promise<Stop> {
  const stop = await client.nextStop();
  const seen = stop && (await inspect(stop));
  const found = seen?.variables.find((variable) => variable.name === name)?.value;
  if (!stop || seen?.frames[0]?.line !== line || found !== value)
    throw new Error(`Line ${line} with ${name} = ${value} was not reached.`);
  return stop;
}

/** Times from sending `next` to having the stack and the locals, with no gateway or browser in between. */
export async function stepsAtAdapter(adapter: AdapterName, steps: number): Promise<number[]> {
  const project = makeFolders({ 'main.js': PROGRAM });
  const program = project.path('main.js');
  const client = new BareClient(adapter, {
    launch: { program, cwd: project.root },
    breakpoints: { [program]: [{ line: FIRST_STOP.line }] },
  });
  try {
    await client.start();
    let stop = await reach(client, FIRST_STOP);
    const stops = laterStops();
    const times: number[] = [];
    while (times.length < steps) {
      await sleep(REST_MS);
      const began = performance.now();
      await stop.send('next', { threadId: stop.threadId });
      stop = await reach(client, stops.next().value);
      times.push(performance.now() - began);
    }
    return times;
  } finally {
    await client.close();
    project.remove();
  }
}
