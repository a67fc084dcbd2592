const LONGEST_COMMAND = 256;

/** The input buffer of a controller that takes text commands. It forgets one that overflows it. */
export function textInput(end: RegExp, obey: (command: string) => void): (bytes: Buffer) => void {
  let unfinished = '';
  return (bytes) => {
    const commands = (unfinished + bytes.toString('latin1')).split(end);
    unfinished = commands.pop() ?? '';
    if (unfinished.length > LONGEST_COMMAND) unfinished = '';
    for (const command of commands) obey(command);
  };
}
