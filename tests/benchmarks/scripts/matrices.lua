-- Nested arrays: products of matrices of integers.

local size = 120

local function tabulate(entry)
  local rows = {}
  for i = 1, size do
    local row = {}
    rows[i] = row
    for j = 1, size do row[j] = entry(i, j) end
  end
  return rows
end

local function product(a, b)
  return tabulate(function(i, j)
    local row, sum = a[i], 0
    for k = 1, size do sum = sum + row[k] * b[k][j] end
    return sum % 1009
  end)
end

local base = tabulate(function(i, j) return (i - 1) * 7 + j - 1 end)
local power = base
for _ = 1, 20 do power = product(power, base) end
print(power[4][6])
