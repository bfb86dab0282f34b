import { expect, test, vi } from 'vitest';
import { itemsOf } from './items.ts';
import { counts, findings, report, withdraw } from './store.ts';

const finding = (path, severity, message, line = 1) => ({
  path,
  severity,
  message,
  line,
  column: 1,
  source: '',
  related: [],
});
const rows = (filter = '', closed = []) =>
  itemsOf(findings.value, filter, new Set(closed), (path) => path).map((item) => item.label ?? item.key);

test('the reports of several servers are merged, ordered, filtered and withdrawn', () => {
  vi.useFakeTimers();
  report('main', '/b', [finding('/b', 'error', 'late', 9), finding('/b', 'error', 'twice')]);
  report('linter', '/b', [finding('/b', 'warning', 'style'), finding('/b', 'error', 'twice')]);
  report('linter', '/a', [finding('/a', 'warning', 'style')]);
  vi.runAllTimers();
  expect(counts.value).toEqual({ error: 2, warning: 2, info: 0 });
  expect(rows()).toEqual(['/b', 'twice', 'late', 'style', '/a', 'style']);
  expect(rows('WARNING !/a')).toEqual(['/b', 'style']);
  expect(rows('', ['/b'])).toEqual(['/b', '/a', 'style']);
  withdraw('linter');
  vi.runAllTimers();
  expect(rows()).toEqual(['/b', 'twice', 'late']);
  vi.useRealTimers();
});
