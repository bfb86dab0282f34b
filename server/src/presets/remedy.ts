import which from 'which';

/** A package's name for each package manager that has it. */
export interface SystemPackage {
  apt: string;
  dnf?: string;
  pacman?: string;
  brew?: string;
  winget?: string;
}

const managers: [keyof SystemPackage, string, string][] = [
  ['apt', 'apt-get', 'sudo apt-get install'],
  ['dnf', 'dnf', 'sudo dnf install'],
  ['pacman', 'pacman', 'sudo pacman -S'],
  ['brew', 'brew', 'brew install'],
  ['winget', 'winget', 'winget install'],
];

/** The command that installs a package with this machine's package manager. */
export function installCommand(names: SystemPackage): string {
  const found = managers.find(([key, program]) => names[key] && which.sync(program, { nothrow: true }));
  if (found) return `${found[2]} ${names[found[0]]}`;
  return process.platform === 'darwin' && names.brew
    ? `brew install ${names.brew}`
    : `sudo apt-get install ${names.apt}`;
}

/** Quotes a word for a POSIX shell. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
