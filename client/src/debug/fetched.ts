import { useEffect, useState } from 'preact/hooks';
import type { Answer } from '#shared/debug/snapshot.ts';
import { messageOf } from '#shared/errors.ts';

/** Asks again whenever `key` changes. The last answer stays until the next comes, and one that is overtaken is dropped. */
export function useFetched<T>(key: string, fetch: (() => Promise<T>) | undefined): Answer<T> | undefined {
  const [answer, setAnswer] = useState<Answer<T>>();
  useEffect(() => {
    let wanted = true;
    fetch?.().then(
      (body) => wanted && setAnswer({ body }),
      (error: unknown) => wanted && setAnswer({ error: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, fetch === undefined]);
  return answer;
}
