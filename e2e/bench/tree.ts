const words = (text: string): string[] => text.split(' ');

const AREAS = words('packages services apps libs tools');
const LAYERS = words('src/components src/models src/api/handlers src/internal/store test/unit test/fixtures docs');
const NOUNS = words(
  'account address agent archive asset audit billing buffer cache catalog channel checkout client comment config ' +
    'customer dashboard device document event export feature gateway graph history identity image invoice journal ' +
    'layout ledger message metric network order payment policy profile query report request schema search session ' +
    'stream ticket token upload user window',
);
const ROLES = words('controller service view model parser reader writer factory types list editor validator');
const EXTENSIONS = words('ts tsx js py go rs md json css test.ts');

/** The same paths every time, shaped like a large monorepo's: about 70 characters long, 12 to a folder. */
export function treePaths(count: number): string[] {
  let state = 1;
  const any = (list: string[]): string => {
    state = (state * 48_271) % 2_147_483_647;
    return list[state % list.length] ?? '';
  };
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const paths = new Set<string>();
  for (let project = ''; paths.size < count; ) {
    if (!project || any(NOUNS) === 'user') project = `${any(AREAS)}/${any(NOUNS)}-${any(NOUNS)}`;
    const folder = `${project}/${any(LAYERS)}/${any(NOUNS)}`;
    for (let file = 0; file < 12 && paths.size < count; file++) {
      const parts = [any(NOUNS), any(NOUNS), any(ROLES)];
      const name = any([parts.join('-'), parts.join('_'), parts.map(capital).join('')]);
      paths.add(`${folder}/${name}.${any(EXTENSIONS)}`);
    }
  }
  return [...paths];
}
