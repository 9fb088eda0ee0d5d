const { execFile } = require("node:child_process");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const setting = "sintegrity.path";
/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {string} command
 * @returns {Promise<boolean>}
 */
const runs = (command) =>
  new Promise((resolve) => execFile(command, ["--version"], (error) => resolve(!error)));

/** @param {string} command */
async function askForPath(command) {
  const message = `Cannot run '${command}'. Set '${setting}' to the sintegrity executable.`;
  if (await vscode.window.showErrorMessage(message, "Open the setting"))
    await vscode.commands.executeCommand("workbench.action.openSettings", setting);
}

async function stop() {
  await client?.dispose().catch(() => {});
  client = undefined;
}

async function restart() {
  await stop();
  const command = vscode.workspace.getConfiguration().get(setting, "") || "sintegrity";
  if (!(await runs(command))) return void askForPath(command);
  client = new LanguageClient(
    "sintegrity",
    "SINTEGRITY",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "sint" }] },
  );
  await client.start();
}

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  // Each restart waits for the one before it.
  let last = restart();
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(setting)) last = last.then(restart, restart);
    }),
  );
  await last;
};

exports.deactivate = stop;
