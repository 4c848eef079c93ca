// Neovim, set up with the very lines of the manual.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import type { Folder } from "../support.ts";

/** Each step keeps the screen as text. */
const STEPS = `
local function keep(name)
  vim.cmd("redraw!")
  local rows = {}
  for row = 1, vim.o.lines do
    local cells = {}
    for column = 1, vim.o.columns do cells[column] = vim.fn.screenstring(row, column) end
    rows[row] = table.concat(cells):gsub("%s+$", "")
  end
  io.stdout:write("== " .. name .. "\\n" .. table.concat(rows, "\\n") .. "\\n")
end
local function wait(what, test) assert(vim.wait(60000, test, 20), "no " .. what) end
local function mistakes() return #vim.diagnostic.get(0) end
local function hover(line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  vim.lsp.buf.hover()
  wait("hover", function() return #vim.api.nvim_list_wins() > 1 end)
  local window = vim.api.nvim_list_wins()[2]
  io.stdout:write("== hover\\n" .. table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), "\\n") .. "\\n")
  vim.api.nvim_win_close(window, true)
end

local ok, failure = pcall(function()
  vim.o.columns, vim.o.lines = 140, 18
  vim.cmd("edit main.ny6.ts")
  vim.cmd("%s/lamp.on/lamp.onn/")
  wait("mistake", function() return mistakes() > 0 end)
  keep("mistake")

  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.api.nvim_win_set_cursor(0, { 11, 8 })
  vim.lsp.buf.code_action()
  wait("fix", function() return mistakes() == 0 end)
  keep("mended")
  hover(6, 6)

  vim.cmd("edit! count.asm")
  hover(9, 3)
  vim.api.nvim_win_set_cursor(0, { 4, 8 })
  vim.lsp.buf.definition()
  wait("jump", function() return vim.fn.line(".") == 6 end)
end)
if not ok then io.stderr:write(tostring(failure)) end
vim.cmd(ok and "qall!" or "cquit")
`;

export function tryNeovim(scratch: Folder, shots: string): void {
  const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync("docs/editors.md", "utf8"))!;
  scratch.write({
    "init.lua": setUp,
    "steps.lua": STEPS,
    "bin/ny6": `#!/bin/sh\nexec "${process.execPath}" "${resolve("dist/ny6.js")}" "$@"\n`,
  });
  chmodSync(scratch.path("bin/ny6"), 0o755);
  const args = [
    "--headless",
    "-n",
    "-i",
    "NONE",
    "-u",
    "../init.lua",
    "-c",
    "luafile ../steps.lua",
  ];
  const env = {
    ...process.env,
    PATH: scratch.path("bin") + delimiter + process.env.PATH,
    XDG_CACHE_HOME: scratch.path("cache"),
  };
  const { status, stdout, stderr, error } = spawnSync("nvim", args, {
    cwd: scratch.path("doorbell"),
    env,
    encoding: "utf8",
    timeout: 300_000,
  });
  assert.ok(!error, `This needs Neovim, as \`nvim\`: ${error?.message}`);
  writeFileSync(join(shots, "neovim.txt"), stdout);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /== mistake[^]*lamp\.onn\(\).*`onn`[^]*== mended[^]*lamp\.on\(\);\n/);
  assert.match(stdout, /visitors: 0 to 255, 2 nibbles[^]*borrow/);
}
