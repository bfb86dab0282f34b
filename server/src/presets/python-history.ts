import type { Send } from '#shared/debug/dap.ts';
import type { CaptureRules, RecordRules } from '../history/rules.ts';

/**
 * pydevd writes a message's header and body apart, so each body waits 40 ms for an acknowledgement (Nagle's
 * algorithm). And a paused thread of an older one looks for work only every 10 ms.
 */
const HURRY = `
import pydevd, socket, time, types
from _pydev_bundle._pydev_saved_modules import threading
debugger = pydevd.get_global_debugger()
debugger.writer.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
if getattr(pydevd, 'time', None) is time and 'sleep' in type(debugger)._do_wait_suspend.__code__.co_names:
    posted = threading.Event()
    def sleep(seconds):
        if seconds != 0.01:
            return time.sleep(seconds)
        posted.wait(seconds)
        posted.clear()
    def waking(post):
        def call(*args, **named):
            post(*args, **named)
            posted.set()
        return call
    debugger.post_internal_command = waking(debugger.post_internal_command)
    debugger.post_method_as_internal_command = waking(debugger.post_method_as_internal_command)
    pydevd.time = types.SimpleNamespace(**dict(vars(time), sleep=sleep))
`;

/**
 * A logpoint in a loop sends messages faster than debugpy passes them on, and the answer to Pause would wait behind an
 * ever longer queue. After this, those of a burst go as one.
 */
const JOIN_OUTPUT = `
import pydevd
from _pydev_bundle._pydev_saved_modules import time
from _pydevd_bundle.pydevd_comm_constants import CMD_WRITE_TO_CONSOLE
debugger = pydevd.get_global_debugger()
queue = debugger.writer._cmd_queue
get, waiting, sent = queue.get, queue.queue, 0
def text_of(command):
    body = command.id == CMD_WRITE_TO_CONSOLE and (command.as_dict or {}).get('body') or {}
    return body.get('category') == 'stdout' and body.get('output')
def get_joined(*args):
    global sent
    command = get(*args)
    if not text_of(command):
        return command
    if 0 <= time.time() - sent < 0.005:
        time.sleep(0.005)
    texts = [text_of(command)]
    while waiting and text_of(waiting[0]):
        texts.append(text_of(get()))
    sent = time.time()
    return debugger.cmd_factory.make_io_message(''.join(texts), '1') if texts[1:] else command
queue.get = get_joined
`;

/**
 * To list an object, pydevd reads every attribute. After this it reads what is stored, and the rest is lazy. Nor does
 * a listing, which guests are sent, spell out `os.environ`.
 */
const SPARE_GETTERS = `
import inspect, pydevd, types
from _pydevd_bundle import pydevd_resolver, pydevd_suspended_frames
STORED = (types.MemberDescriptorType, types.GetSetDescriptorType, types.FunctionType, types.MethodDescriptorType,
    types.WrapperDescriptorType, types.ClassMethodDescriptorType, staticmethod, classmethod)
MISSING = object()
class Getter:
    def __init__(self, owner, name):
        self.owner, self.name = owner, name
def is_computed(owner, name):
    found = inspect.getattr_static(owner, name, MISSING)
    kind = type(found)
    return found is MISSING or hasattr(kind, '__get__') and not issubclass(kind, STORED) and kind.__name__ != '_tuplegetter'
Resolver, Variable = pydevd_resolver.DefaultResolver, pydevd_suspended_frames._ObjectVariable
read, describe, children = Resolver._get_py_dictionary, Variable.get_var_data, Variable.get_children_variables
def read_stored(self, owner, names=None, used___dict__=False):
    if not names:
        names, used___dict__ = self.get_names(owner)
    if used___dict__ or not names:
        return read(self, owner, names, used___dict__)
    computed = {name: Getter(owner, name) for name in names if type(name) is str and name[:2] != '__' and is_computed(owner, name)}
    hidden = pydevd.get_global_debugger().variable_presentation.get_presentation('special variables') == 'hide'
    stored = [name for name in names if name not in computed and not (hidden and type(name) is str and name[:2] == name[-2:] == '__')]
    return {**(read(self, owner, stored)[0] if stored else {}), **computed}, False
def describe_lazily(self, *args, **named):
    if type(self.value) is not Getter:
        row = describe(self, *args, **named)
        listed = len(args) < 2 and not named.get('context')
        return dict(row, value='environ({...})') if listed and row.get('type') == '_Environ' else row
    row = {'name': self.name, 'value': '<property>', 'variablesReference': self.get_variable_reference(), 'presentationHint': {'lazy': True}}
    return dict(row, evaluateName=self.evaluate_name) if self.evaluate_name else row
def run_getter(self, *args, **named):
    if type(self.value) is not Getter:
        return children(self, *args, **named)
    try:
        value = getattr(self.value.owner, self.value.name)
    except Exception as error:
        value = error
    return [Variable(self.py_db, self.name, value, self._register_variable, evaluate_name=self.evaluate_name, frame=self.frame)]
if not hasattr(Resolver, 'spares_getters'):
    Resolver._get_py_dictionary, Variable.get_var_data, Variable.get_children_variables = read_stored, describe_lazily, run_getter
    Resolver.spares_getters = True
`;

/** What `stopOnEntry` does, which a child process's session would not honour. */
const STOP_ON_ENTRY = `
from _pydevd_bundle.pydevd_api import PyDevdAPI
PyDevdAPI().stop_on_entry()
`;

/**
 * A step from a coroutine would keep to that coroutine, and miss the other tasks. And one past a library prints advice
 * about `justMyCode`, which is meant for someone who asked for that step.
 */
const STEP_EVERYWHERE = `
import pydevd
from _pydevd_bundle.pydevd_comm_constants import CMD_STEP_INTO_COROUTINE, CMD_STEP_INTO_MY_CODE
debugger = pydevd.get_global_debugger()
def wait(thread, *args, **named):
    result = type(debugger).do_wait_suspend(debugger, thread, *args, **named)
    info = thread.additional_info
    if info.pydev_step_cmd == CMD_STEP_INTO_COROUTINE and 'do_wait_suspend' in vars(debugger):
        info.pydev_step_cmd, info.pydev_step_stop = CMD_STEP_INTO_MY_CODE, None
    return result
debugger.do_wait_suspend = wait
debugger.notify_skipped_step_in_because_of_filters = lambda frame: None
`;
const STEP_AS_USUAL = `
import pydevd
for name in ('do_wait_suspend', 'notify_skipped_step_in_because_of_filters'):
    vars(pydevd.get_global_debugger()).pop(name, None)
`;

/** Runs code in the program's debugger. Named as a file of pydevd's, it is never traced or shown in a stack. */
async function run(send: Send, code: string): Promise<void> {
  const file = `__import__('_pydevd_bundle.pydevd_resolver').pydevd_resolver.__file__`;
  await send('evaluate', {
    expression: `exec(compile(${JSON.stringify(code)}, ${file}, 'exec'), {})`,
    context: 'watch',
  });
}

/** Takes the waits out of pydevd's answers. */
export const hurry = (send: Send): Promise<void> => run(send, HURRY);

export const capture: CaptureRules = {
  skip: {
    name: /^((special|function|class) variables|__\w+__)$/,
    type: /^(module|type|ABCMeta|function|method|builtin_function_or_method|frame|traceback|code|TextIOWrapper|Logger|_Environ)$/,
  },
  library: /[/\\](site-packages|dist-packages|lib[/\\]python3[\d.]*)[/\\]/,
  prime: async (send) => {
    // Without the first two it is only slower.
    await Promise.all([Promise.allSettled([hurry(send), run(send, JOIN_OUTPUT)]), run(send, SPARE_GETTERS)]);
  },
  // A reference stands for the object's `id()`, at every stop.
  identify: ({ variablesReference }) => variablesReference,
};

export const record: RecordRules = {
  move: 'stepIn',
  trace: ({ send }, on, starting) => run(send, on ? STEP_EVERYWHERE + (starting ? STOP_ON_ENTRY : '') : STEP_AS_USUAL),
};
