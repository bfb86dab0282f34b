// The bodies of an adapter's messages, as far as the gateway or a page reads them. Real adapters leave out what the
// protocol requires and send null for what it doesn't, so a wrong field is dropped or given a harmless value, and so is a
// wrong item of a list. Only a body that makes no sense without the field is refused. Other fields pass untouched.
import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';

const object = z.looseObject;
const optional = (schema: z.ZodType): z.ZodType => schema.optional().catch(undefined);
const [text, number, flag] = [optional(z.string()), optional(z.number()), optional(z.boolean())];
const orZero = z.number().catch(0);
/** Some adapters give a number's value as a number. */
const shown = z.union([z.string(), z.union([z.number(), z.boolean()]).transform(String)]).catch('');
const id = z.union([z.string(), z.number()]);
const list = (item: z.ZodType): z.ZodType =>
  z.array(optional(item)).transform((items) => items.filter((one) => one !== undefined));
const words = optional(list(z.string()));

const range = { line: number, column: number, endLine: number, endColumn: number };
const sourceObject = object({ name: text, path: text, sourceReference: number, presentationHint: text, origin: text });
const source = optional(sourceObject);
const children = { variablesReference: orZero, namedVariables: number, indexedVariables: number };
const value = {
  ...children,
  type: text,
  memoryReference: text,
  presentationHint: optional(object({ kind: text, attributes: words, visibility: text, lazy: flag })),
};
const breakpoint = object({ ...range, id: number, verified: z.boolean().catch(false), message: text, source });
/** They answer the request's breakpoints by position, so none may be dropped. */
const results = z.array(optional(breakpoint).transform((one) => one ?? { verified: false }));
const bound = object({ breakpoints: results });
const filter = object({
  filter: z.string(),
  label: z.string(),
  description: text,
  default: flag,
  supportsCondition: flag,
  conditionDescription: text,
});
const capabilities = object({ exceptionBreakpointFilters: optional(list(filter)), completionTriggerCharacters: words });
const details: z.ZodType = object({
  message: text,
  typeName: text,
  fullTypeName: text,
  stackTrace: text,
  innerException: optional(list(z.lazy(() => details))),
});
const module = object({ id, name: z.string(), path: text, version: text, symbolStatus: text });
const progress = object({ progressId: id, title: text, message: text, percentage: number, cancellable: flag });
const targets = object({ targets: list(object({ ...range, id: z.number(), label: z.string() })) });
const frame = object({
  ...range,
  id: z.number(),
  name: z.string(),
  line: orZero,
  column: orZero,
  source,
  presentationHint: text,
  instructionPointerReference: text,
});
const instruction = object({
  ...range,
  address: z.string(),
  instruction: shown,
  instructionBytes: text,
  symbol: text,
  location: source,
});
const completion = object({ label: z.string(), text, type: text, detail: text, start: number, length: number });

const events = new Map<string, z.ZodType>(
  Object.entries({
    breakpoint: object({ reason: text, breakpoint }),
    capabilities: object({ capabilities }),
    continued: object({ threadId: number, allThreadsContinued: flag }),
    exited: object({ exitCode: number }),
    invalidated: object({ areas: words }),
    loadedSource: object({ reason: text, source: sourceObject }),
    module: object({ reason: text, module }),
    output: object({ ...range, output: shown, category: text, group: text, variablesReference: number, source }),
    process: object({ systemProcessId: number }),
    progressEnd: progress,
    progressStart: progress,
    progressUpdate: progress,
    stopped: object({
      reason: z.string().min(1).catch('pause'),
      threadId: number,
      description: text,
      text,
      allThreadsStopped: flag,
      preserveFocusHint: flag,
    }),
    thread: object({ reason: text, threadId: z.number() }),
  }),
);

const responses = new Map<string, z.ZodType>(
  Object.entries({
    breakpointLocations: object({ breakpoints: list(object({ ...range, line: z.number() })) }),
    completions: object({ targets: list(completion) }),
    disassemble: object({ instructions: optional(list(instruction)) }),
    evaluate: object({ ...value, result: shown }),
    exceptionInfo: object({ exceptionId: shown, description: text, breakMode: shown, details: optional(details) }),
    gotoTargets: targets,
    initialize: capabilities,
    loadedSources: object({ sources: list(sourceObject) }),
    locations: object({ ...range, source: sourceObject }),
    modules: object({ modules: list(module) }),
    readMemory: object({ address: text, data: text, unreadableBytes: number }),
    scopes: object({
      scopes: list(object({ ...children, name: z.string(), expensive: flag, presentationHint: text })),
    }),
    setBreakpoints: bound,
    setDataBreakpoints: bound,
    setExceptionBreakpoints: object({ breakpoints: optional(results) }),
    setFunctionBreakpoints: bound,
    setInstructionBreakpoints: bound,
    source: object({ content: z.string(), mimeType: text }),
    stackTrace: object({ stackFrames: list(frame), totalFrames: number }),
    stepInTargets: targets,
    threads: object({ threads: list(object({ id: z.number(), name: shown })) }),
    variables: object({ variables: list(object({ ...value, name: z.string(), value: shown, evaluateName: text })) }),
  }),
);

const refusal = object({ error: optional(object({ format: text, variables: optional(z.record(z.string(), shown)) })) });

function check(schema: z.ZodType, body: unknown): { body?: unknown; lacks?: string } {
  const { data, error } = schema.safeParse(typeof body === 'object' && body && !Array.isArray(body) ? body : {});
  return error ? { lacks: error.issues[0]?.path.join('.') } : { body: data };
}

/** Gives the event with a body that can be relied on, or else what is wrong with it. */
export function checkEvent(event: Dap.Event): Dap.Event | string {
  const schema = events.get(event.event);
  if (!schema) return event;
  const { body, lacks } = check(schema, event.body);
  return lacks ? `its ${event.event} event has no ${lacks}` : { ...event, body };
}

/** The same for the response to `command`. One that makes no sense becomes an error. */
export function checkResponse(command: string, response: Dap.Response): Dap.Response {
  const schema = response.success ? responses.get(command) : response.body !== undefined && refusal;
  if (!schema) return { ...response, command };
  const { body, lacks } = check(schema, response.body);
  if (!lacks) return { ...response, command, body };
  return { ...response, command, success: false, message: `The adapter's answer to ${command} has no ${lacks}.`, body };
}
