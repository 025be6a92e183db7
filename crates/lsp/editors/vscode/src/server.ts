// How the server is started. This file knows nothing of VS Code, so it is tested without it.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";

export interface Settings {
  path: string;
  unsafe: boolean;
  timeout: number | null;
}

export interface Command {
  command: string;
  args: string[];
}

/** The command that starts the server. A relative path starts at `folder`. */
export function serverCommand(settings: Settings, folder: string | undefined): Command {
  const args = ["lsp"];
  if (settings.unsafe) {
    args.push("--unsafe");
  }
  if (settings.timeout !== null) {
    args.push(`--timeout=${settings.timeout}`);
  }
  return { command: locate(settings.path.trim() || "treize", folder), args };
}

function locate(program: string, folder: string | undefined): string {
  if (/^~[/\\]/.test(program)) {
    return path.join(homedir(), program.slice(2));
  }
  const isBareName = path.basename(program) === program;
  return isBareName || folder === undefined ? program : path.resolve(folder, program);
}

/**
 * Why the server would not start, if it would not. The language client only says that a server
 * has crashed, so the command is tried first with `--help`.
 */
export function obstacle({ command, args }: Command): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(command, [...args, "--help"], { timeout: 10_000 }, (error, _output, complaint) => {
      if (error === null) {
        resolve(undefined);
      } else if (error.code === "ENOENT") {
        resolve(`"${command}" was not found. Install treize, or give its path in treize.path.`);
      } else {
        const reason = complaint.split("\n")[0] || error.message;
        resolve(`"${[command, ...args].join(" ")}" does not start: ${reason}`);
      }
    });
  });
}
