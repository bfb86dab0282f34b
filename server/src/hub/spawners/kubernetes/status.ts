import type { V1ContainerState, V1Pod } from '@kubernetes/client-node';
import { Failure } from '#shared/errors.ts';
import { LABEL } from './objects.ts';

/** A cluster's webhooks may add containers, at any place in the lists. Ours is named for the pod's component. */
function own<T extends { name: string }>({ metadata }: V1Pod, containers: T[] | undefined): T | undefined {
  return containers?.find(({ name }) => name === metadata?.labels?.[LABEL.component]);
}

const stateOf = (pod: V1Pod): V1ContainerState | undefined => own(pod, pod.status?.containerStatuses)?.state;

export const isFinished = (pod: V1Pod): boolean =>
  pod.status?.phase === 'Failed' || pod.status?.phase === 'Succeeded' || !!stateOf(pod)?.terminated;

export const isLive = (pod: V1Pod): boolean => !isFinished(pod) && !pod.metadata?.deletionTimestamp;

export function addressOf(pod: V1Pod): string | undefined {
  return isLive(pod) && stateOf(pod)?.running ? pod.status?.podIP : undefined;
}

/** Why a pod that isn't live came to an end. */
export function endOf(pod: V1Pod): Failure {
  const { status, spec } = pod;
  const exit = stateOf(pod)?.terminated;
  const disruption = status?.conditions?.find(({ type, status }) => type === 'DisruptionTarget' && status === 'True');
  const ended = (message: string, detail?: string): Failure => new Failure('wrong-state', message, { detail });
  if (status?.reason === 'Evicted' || disruption)
    return ended('Kubernetes evicted the workspace from its node.', status?.message ?? disruption?.message);
  if (exit?.reason === 'OOMKilled')
    return ended(`The workspace ran out of its ${own(pod, spec?.containers)?.resources?.limits?.memory}B of memory.`);
  if (status?.reason) return ended(`Kubernetes ended the workspace (${status.reason}).`, status.message);
  if (exit) return ended(`The workspace's gateway ended with code ${exit.exitCode}.`, exit.message);
  return ended('The workspace was stopped.');
}

export interface Progress {
  step: string;
  /** What to say if it gets no further. */
  stuck: string;
  detail?: string | undefined;
  /** The kubelet tries most things for ever. `little` is for what a second try seldom mends. */
  hope?: 'none' | 'little';
}

/** How far a live pod with no address has come. */
export function progressOf(pod: V1Pod): Progress {
  const { spec, status } = pod;
  const placing = status?.conditions?.find(({ type }) => type === 'PodScheduled');
  // An autoscaler may add a node, and a new claim takes a moment to be bound.
  if (placing?.status === 'False') {
    const detail = placing.message;
    return detail?.includes('PersistentVolumeClaim')
      ? { step: 'Waiting for storage', stuck: 'The cluster gave the workspace no volume.', detail }
      : { step: 'Waiting for room in the cluster', stuck: 'No node of the cluster can take the workspace.', detail };
  }
  if (!spec?.nodeName) return { step: 'Choosing a node', stuck: 'The cluster chose no node for the workspace.' };
  const { reason = '', message: detail } = stateOf(pod)?.waiting ?? {};
  const pull = {
    step: 'Trying again to pull the image',
    stuck: `The image ${own(pod, spec.containers)?.image} can't be pulled.`,
    detail,
  };
  if (['InvalidImageName', 'ErrImageNeverPull'].includes(reason)) return { ...pull, hope: 'none' };
  if (['ErrImagePull', 'ImagePullBackOff'].includes(reason)) return { ...pull, hope: 'little' };
  if (reason.endsWith('Error'))
    return { step: 'Making the container', stuck: "The workspace's container can't be made.", detail, hope: 'little' };
  return {
    step: 'Attaching storage and pulling the image',
    stuck: "The workspace's node did not attach its volume and pull its image in time.",
  };
}
