import type { Preset } from './preset.ts';
import { installedTool, type Search } from './programs.ts';

const server: Search = { name: 'OdooLS', programs: ['odoo_ls_server'], variable: 'STILLPOINT_ODOO_LS' };

export const odoo: Preset = {
  name: 'Odoo (optional)',
  servers: {
    'odoo-ls': {
      name: 'OdooLS',
      command: '${tool:odoo-ls}',
      languages: ['python'],
      rootMarkers: ['odools.toml'],
      requiresMarker: true,
      replay: ['$Odoo/setPid', '$Odoo/loadingStatusUpdate', '$Odoo/setConfiguration'],
      settings: { Odoo: { selectedProfile: 'default' } },
    },
  },
  tools: { 'odoo-ls': installedTool(server, 'language server') },
};
