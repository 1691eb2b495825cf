-- Strings and tables: counts of generated words.

local counts, seed = {}, 1
for _ = 1, 2000000 do
  local word = "w" .. seed % 5000
  counts[word] = (counts[word] or 0) + 1
  seed = seed * 48271 % 2147483647
end
print(counts.w42)
