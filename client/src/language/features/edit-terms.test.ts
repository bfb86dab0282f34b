import { expect, test } from 'vitest';
import { annotationsIn, toConfirm, versionsNeeded } from './edit-terms.ts';

const change = (uri, version, ...edits) => ({ textDocument: { uri, version }, edits });

test("only a document's first step says which version it must have", () => {
  const documentChanges = [
    change('a', 3),
    change('a', 4),
    { kind: 'rename', oldUri: 'a', newUri: 'b' },
    change('b', 5),
    { kind: 'create', uri: 'c', options: { overwrite: true } },
    change('c', 1),
    change('d', 0),
    change('e', null),
  ];
  expect(versionsNeeded({ documentChanges })).toEqual([['a', 3]]);
});

test('the user is asked once about each annotation that a change has and that needs it', () => {
  const changeAnnotations = {
    strings: { label: 'In strings', description: 'They may be data.', needsConfirmation: true },
    file: { label: 'Delete the module', needsConfirmation: true },
    code: { label: 'In code' },
    unused: { label: 'In comments', needsConfirmation: true },
  };
  const edits = ['strings', 'code', 'strings', 'unknown'].map((annotationId) => ({ annotationId }));
  const documentChanges = [change('a', null, {}, ...edits), { kind: 'delete', uri: 'b', annotationId: 'file' }];
  expect(toConfirm(annotationsIn({ documentChanges, changeAnnotations }))).toEqual([
    'In strings: They may be data.',
    'Delete the module',
  ]);
});
