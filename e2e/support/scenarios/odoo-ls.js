// For the scripted server: OdooLS's notifications. The last line of an edited file says which to send next.
const hostile = '<style>b{}</style><h1>Shop</h1><img src="x" onerror="document.title=1"><p>addons</p>';

const actions = {
  ready: (server) => server.notify('$Odoo/loadingStatusUpdate', 'stop'),
  locked: (server) => server.notify('$Odoo/loadingStatusUpdate', { status: 'git_locked' }),
  free: (server) => server.notify('$Odoo/loadingStatusUpdate', { status: 'stop' }),
  crash: (server) => server.notify('$Odoo/displayCrashNotification', { crashInfo: 'panic at <b>a.rs</b>', pid: 7 }),
  restart: (server) => server.notify('$Odoo/restartNeeded'),
};

export default {
  on: {
    async initialized(_params, server) {
      server.notify('$Odoo/setPid', { server_pid: process.pid });
      server.notify('$Odoo/loadingStatusUpdate', 'start');
      server.notify('$Odoo/setConfiguration', { html: { __all__: '', shop: hostile }, configFile: {} });
      const [{ selectedProfile }] = await server.request('workspace/configuration', { items: [{ section: 'Odoo' }] });
      if (selectedProfile !== 'default') server.notify('$Odoo/loadingStatusUpdate', `loading ${selectedProfile}`);
    },
    'textDocument/didChange': ({ contentChanges }, server) =>
      actions[contentChanges.at(-1).text.split('# ').at(-1)]?.(server),
  },
};
