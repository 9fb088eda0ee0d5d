-- Opens the hasty analyzer, repairs it and hovers, as a user would.
local function session()
  local function say(text)
    io.stdout:write(text, "\n")
  end
  local function hasDiagnostics(count)
    return vim.wait(60000, function()
      return #vim.diagnostic.get(0) == count
    end)
  end

  local line = vim.fn.search("case x")
  say("syntax: " .. vim.bo.filetype .. " " .. vim.fn.synIDattr(vim.fn.synID(line, 5, 0), "name"))
  assert(hasDiagnostics(1))
  local found = vim.diagnostic.get(0)[1]
  say("diagnostic: " .. (found.code or found.user_data.lsp.code) .. " on " .. vim.fn.getline(found.lnum + 1))

  vim.cmd([[%s/\v^      if first \=\= yes \{.*\zs/; select w2 ask; second = receive w2/]])
  say("repaired: " .. tostring(hasDiagnostics(0)))

  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line - 1, character = 9 } }
  for _, reply in pairs(vim.lsp.buf_request_sync(0, "textDocument/hover", params, 60000)) do
    say("hover: " .. reply.result.contents.value:gsub("\n", " "))
  end
end

-- Types each line, opens the menu, and accepts its first item. Neovim must be idle meanwhile.
local function complete(lines)
  if #lines == 0 then
    return vim.cmd("qall!")
  end
  local function keys(text)
    vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(text, true, false, true), "nt", false)
  end
  local function when(ready, action)
    vim.defer_fn(function()
      return (ready() and action or when)(ready, action)
    end, 20)
  end
  local line = table.remove(lines, 1)
  vim.fn.search(line.at)
  keys(line.typed .. "<C-x><C-o>")
  when(function() return vim.fn.pumvisible() == 1 end, function()
    keys("<C-y><Esc>")
    when(function() return vim.fn.mode() == "n" end, function()
      io.stdout:write("completed: ", vim.fn.getline("."), "\n")
      complete(lines)
    end)
  end)
end

print(select(2, pcall(session)))
vim.o.completeopt = "menuone"
vim.defer_fn(function() vim.cmd("qall!") end, 120000)
complete({
  { at = [[result\[\zs#bank]], typed = "ct]#al" },
  { at = "case w { ask", typed = "ct;case w " },
})
