import '@vscode/codicons/dist/codicon.css';
import '../shell/tokens.css';
import '../shell/shell.css';
import '../shell/controls.css';
import './hub.css';
import './lists.css';
import { type JSX, render } from 'preact';
import { useEffect } from 'preact/hooks';
import { problemOf } from '#shared/errors.ts';
import { Menu } from '../shell/menu.tsx';
import { NoticeList } from '../shell/notice-list.tsx';
import { notices } from '../shell/notices.ts';
import { loadMe, me } from './account.ts';
import { nextAddress } from './addresses.ts';
import { Card } from './card.tsx';
import { Join, SignIn } from './entrance.tsx';
import { Trouble } from './form.tsx';
import { Frame } from './frame.tsx';
import { Opening } from './opening.tsx';

const query = new URLSearchParams(location.search);
const root = new URL('./', location.href);
const next = nextAddress(query.get('next'), root);

function Leave({ to }: { to: URL }): null {
  useEffect(() => location.replace(to), []);
  return null;
}

function Page(): JSX.Element {
  const user = me.value?.user;
  const [invite, open] = [query.get('invite'), query.get('open')];
  if (invite) return <Join invite={invite} />;
  if (!user) return <SignIn query={query} next={next ?? (open ? new URL(location.href) : root)} />;
  if (query.has('next') || query.has('problem')) return <Leave to={next ?? root} />;
  return open ? <Opening id={open} query={query} /> : <Frame user={user} />;
}

const page = await loadMe().then(
  () => (
    <>
      <Page />
      <NoticeList />
      <Menu />
    </>
  ),
  (error) => (
    <Card title="Stillpoint is not available">
      <Trouble problem={problemOf(error)} />
      <button type="button" class="text-button primary" onClick={() => location.reload()}>
        Try Again
      </button>
    </Card>
  ),
);
render(page, document.getElementById('hub') ?? document.body);
// An administrator may have changed the quota, or another tab have signed in or out.
addEventListener('focus', () => loadMe().catch(() => {}));
// A refusal is about the page on which it came.
addEventListener('hashchange', () => {
  notices.value = [];
});
