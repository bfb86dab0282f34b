import type { JSX } from 'preact';
import type { Quota, User } from '#shared/hub/accounts.ts';
import { counted } from '#shared/text/counts.ts';
import { IconButton } from '../../shell/button.tsx';
import { showMenu } from '../../shell/menu.tsx';
import { loadMe, me } from '../account.ts';
import { askHub } from '../api.ts';
import { Who } from '../face.tsx';
import { Entry } from '../form.tsx';
import { showForm } from '../modal.tsx';
import { usePolled } from '../polled.ts';
import { When } from '../time.tsx';
import { resetPassword } from './links.tsx';
import { Table } from './table.tsx';

/** In a quota, `null` stands for the hub's default. */
type Change = (fields: {
  admin?: boolean;
  disabled?: boolean;
  quota?: Record<keyof Quota, number | null>;
}) => Promise<unknown>;

function editQuota({ name, quota }: User, change: Change): Promise<void> {
  const submit = ({ workspaces, running }: Record<string, string>): Promise<unknown> =>
    change({
      quota: { workspaces: workspaces ? Number(workspaces) : null, running: running ? Number(running) : null },
    });
  const count = { type: 'number', min: 0, required: false, placeholder: 'Default' };
  return showForm(
    `Quota of ${name}`,
    { action: 'Save', submit },
    <>
      <Entry label="Workspaces" name="workspaces" {...count} defaultValue={quota.workspaces} />
      <Entry
        label="Running at once"
        name="running"
        {...count}
        hint="Leave a field empty for the hub’s default."
        defaultValue={quota.running}
      />
    </>,
  );
}

function disable({ name }: User, change: Change): Promise<void> {
  return showForm(
    `Disable ${name}?`,
    { action: 'Disable', danger: true, submit: () => change({ disabled: true }) },
    <p>They are signed out at once and their workspaces stop. Their files stay, and you can enable them again.</p>,
  );
}

export function Users(): JSX.Element {
  const { value, problem, refresh } = usePolled<User[]>('admin/users');
  const isMe = ({ id }: User): boolean => id === me.value?.user?.id;
  const showActions = (at: Element, user: User): void => {
    const change: Change = async (fields) => {
      await askHub(`admin/users/${user.id}`, 'PATCH', fields);
      await Promise.all([refresh(), loadMe()]);
    };
    showMenu(at, [
      { title: 'Change Quota…', run: () => editQuota(user, change) },
      { title: user.admin ? 'Make Member' : 'Make Administrator', run: () => change({ admin: !user.admin }) },
      user.by === 'password' &&
        !user.disabled && { title: 'Create Password Reset Link', run: () => resetPassword(user) },
      'separator',
      user.disabled && { title: 'Enable', run: () => change({ disabled: false }) },
      !user.disabled && !isMe(user) && { title: 'Disable…', run: () => disable(user, change) },
    ]);
  };
  return (
    <Table
      label="Users"
      rows={value}
      problem={problem}
      empty="There are no users."
      columns={{
        User: (user) => <Who user={user} note={isMe(user) && '(you)'} />,
        Role: ({ admin, disabled }) =>
          disabled ? <span class="tag">Disabled</span> : admin ? 'Administrator' : 'Member',
        'Signs in with': ({ by }) => (by === 'oidc' ? 'OpenID Connect' : 'Password'),
        Quota: ({ quota }) => `${counted(quota.workspaces, 'workspace')}, ${quota.running} running`,
        'Last seen': ({ lastSeen }) => (lastSeen ? <When at={lastSeen} /> : 'Never'),
      }}
      action={(user) => (
        <IconButton
          icon="ellipsis"
          title={`Actions for ${user.name}`}
          onClick={(event) => showActions(event.currentTarget as Element, user)}
        />
      )}
    />
  );
}
