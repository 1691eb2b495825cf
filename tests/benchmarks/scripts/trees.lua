-- Allocation: binary trees that are built and walked.

local function build(depth)
  if depth == 0 then return { left = false, right = false } end
  return { left = build(depth - 1), right = build(depth - 1) }
end

local function size(tree)
  if tree.left then return 1 + size(tree.left) + size(tree.right) end
  return 1
end

local total = 0
for _ = 1, 150 do total = total + size(build(13)) end
print(total)
