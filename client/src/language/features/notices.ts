import { getService, INotificationService, Severity } from '@codingame/monaco-vscode-api';
import { notify } from '../../shell/notices.ts';
import { override } from './override.ts';

/** Monaco tells only the browser's console of such things as a rename or a code action that failed. */
export async function showEditorNotices(): Promise<void> {
  const service = await getService(INotificationService);
  override(service, 'notify', (log) => (notification) => {
    const { message: said, severity } = notification;
    const message = typeof said === 'string' ? said : said.message;
    notify({ topic: message, message, informs: severity === Severity.Info });
    return log(notification);
  });
}
