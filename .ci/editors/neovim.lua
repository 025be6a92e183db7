-- Finishes the proof in project/ with Neovim's own commands. It runs in a copy of that folder.

--- Runs the editor until `holds` is true.
---@param expectation string
---@param holds fun(): boolean
local function await(expectation, holds)
  if not vim.wait(20000, holds, 20) then
    local text = table.concat(vim.fn.getline(1, "$") --[[@as string[] ]], "\n")
    error(("expected %s, in\n%s\n%s"):format(expectation, text, vim.inspect(vim.diagnostic.get())))
  end
  io.write("ok: ", expectation, "\n")
end

---@param buffer integer
---@param text string
---@return boolean
local function contains(buffer, text)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  return table.concat(lines, "\n"):find(text, 1, true) ~= nil
end

--- Puts the cursor on the first `text` of the buffer.
---@param text string
local function move_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, text)
end

--- Whether the buffer has just one diagnostic, which is on `text` and says `message`.
---@param text string
---@param message string
---@return boolean
local function is_flagged(text, message)
  local all = vim.diagnostic.get(0)
  if #all ~= 1 then
    return false
  end
  local only = all[1]
  local marked = vim.api.nvim_buf_get_text(0, only.lnum, only.col, only.end_lnum, only.end_col, {})
  return marked[1] == text and only.message:find(message, 1, true) ~= nil
end

--- Hovers, until a window shows every one of `texts`.
---@param expectation string
---@param texts string[]
local function hover(expectation, texts)
  vim.lsp.buf.hover()
  await(expectation, function()
    local window = vim.b.lsp_floating_preview ---@type integer?
    return window ~= nil
      and vim.iter(texts):all(function(text)
        return contains(vim.api.nvim_win_get_buf(window), text)
      end)
  end)
end

--- Applies the only code action whose title has `words`.
---@param words string
local function act(words)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title:find(words, 1, true) ~= nil
    end,
  })
end

vim.cmd.edit("half.elf")
local proof = vim.api.nvim_get_current_buf()
await("a coverage error", function()
  return is_flagged("%total E (half E _).", "1 case missing")
end)

move_to("even N")
hover("a hover with the kind and the comment", { "even : nat -> type", "even numbers" })

vim.lsp.buf.definition()
await("a jump to the other file", function()
  return vim.fn.expand("%:t") == "numbers.elf" and vim.startswith(vim.fn.getline("."), "even :")
end)
local numbers = vim.api.nvim_get_current_buf()

vim.cmd.buffer(proof)
move_to("%total")
act("missing case")
await("the missing case, with its hole", function()
  return contains(proof, "- : half (even/s E) ?H.\n%worlds") and is_flagged("?H", "nat")
end)

move_to("even N")
vim.lsp.buf.rename("pair")
await("a new name in both files", function()
  return contains(proof, "%{ 𝔼 }% half : pair N -> nat")
    and contains(numbers, "even/s : pair (s (s N)) <- pair N.")
end)

-- Neither file is saved yet, so this holds only if the server reads both buffers.
vim.cmd("%substitute/?H/(s H) <- half E H/")
await("no diagnostics", function()
  return #vim.diagnostic.get() == 0
end)

vim.fn.append("$", "%query 1 1 half (even/s even/z) H.")
await("the answer beside a query", function()
  local hint = vim.lsp.inlay_hint.get({ bufnr = proof })[1]
  return hint ~= nil and vim.inspect(hint.inlay_hint.label):find("H = s z") ~= nil
end)

vim.fn.append("$", { "next : pair N -> pair (s (s N)) -> type.", "%mode next +D -E." })
move_to("%mode next")
act("Prove")
await("a proof from the prover", function()
  return contains(proof, "%worlds () (next _ _).")
end)

vim.cmd.edit("add.loop")
await("an error in a program", function()
  return #vim.diagnostic.get(0) == 1
end)
act("Annotate")
await("its coercions", function()
  return contains(0, ":>") and #vim.diagnostic.get(0) == 0
end)
move_to("z);")
hover("a variable's type at a point", { "var z : nat(add(l,m))", "var z : nat(succ(add(l,m)))" })

vim.cmd("silent wall")
