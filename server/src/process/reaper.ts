// The program that `watchdog.ts` runs when its owner has died. Its arguments are the leaders that were still alive.
import { Family } from './family.ts';

await Promise.all(process.argv.slice(2).map((leader) => new Family(Number(leader)).end()));
