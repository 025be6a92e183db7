// Keeps one `treize lsp` running, under the current settings.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { obstacle, type Settings, serverCommand } from "./server";

const documentSelector = [
  { scheme: "file", language: "twelf" },
  { scheme: "file", language: "twelf-configuration" },
  { scheme: "file", language: "loop" },
];

let client: LanguageClient | undefined;

/** The last start or stop. Each waits for the one before, so that two servers never run. */
let pending: Promise<void> = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("treize", { log: true });
  const restart = (): Promise<void> => {
    pending = pending
      .then(stop)
      .then(() => start(log))
      .catch((error: unknown) => log.error(String(error)));
    return pending;
  };
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("treize.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("treize")) {
        void restart();
      }
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return pending.then(stop);
}

async function start(outputChannel: vscode.LogOutputChannel): Promise<void> {
  const server = serverCommand(settings(), vscode.workspace.workspaceFolders?.[0]?.uri.fsPath);
  const message = await obstacle(server);
  if (message !== undefined) {
    // Not awaited: the message may stay open while the user mends the setting.
    void complain(message);
    return;
  }
  client = new LanguageClient("treize", "treize", server, { documentSelector, outputChannel });
  await client.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  // This fails for a server that has crashed, which must not keep the next from starting.
  await stopping?.dispose().catch((error: unknown) => stopping.warn(String(error), null, false));
}

function settings(): Settings {
  const section = vscode.workspace.getConfiguration("treize");
  return {
    path: section.get("path", "treize"),
    unsafe: section.get("unsafe", false),
    timeout: section.get<number | null>("timeout", null),
  };
}

async function complain(message: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(message, "Open settings", "Try again");
  if (choice === "Open settings") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "treize.");
  } else if (choice === "Try again") {
    await vscode.commands.executeCommand("treize.restart");
  }
}
