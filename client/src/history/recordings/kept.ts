import { remembered } from '../../shell/remembered.ts';

/** The open recording, for a reload: a workspace file's path, or a small file's bytes in base64. */
export interface Kept {
  name?: string;
  path?: string | undefined;
  bytes?: string | undefined;
}

export const kept = remembered<Kept>('tab', 'recording', {});
/** The stop that it shows. */
export const keptStop = remembered('tab', 'recordingStop', 1);
