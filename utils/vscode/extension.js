const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  const command = vscode.workspace.getConfiguration("sintegrity").get("path", "sintegrity");
  const client = new LanguageClient(
    "sintegrity",
    "SINTEGRITY",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "sint" }] },
  );
  context.subscriptions.push(client);
  await client.start();
};
