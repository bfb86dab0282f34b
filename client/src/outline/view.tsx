import type { SideView } from '../shell/side-views.tsx';

export const outlineView: SideView = { title: 'Outline', icon: 'symbol-class', Body: () => null };
