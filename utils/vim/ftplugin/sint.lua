-- Starts the language server in Neovim. All .sint buffers share one.
if vim.g.sintegrity_lsp == false or vim.fn.executable("sintegrity") == 0 then
  return
end

local config = { name = "sintegrity", cmd = { "sintegrity", "lsp" } }
if vim.lsp.start then
  vim.lsp.start(config)
else -- Neovim 0.7, as in Debian 12.
  vim.g.sintegrity_client = vim.g.sintegrity_client or vim.lsp.start_client(config)
  vim.lsp.buf_attach_client(0, vim.g.sintegrity_client)
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
end
