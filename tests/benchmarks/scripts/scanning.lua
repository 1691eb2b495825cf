-- Characters: the words and digits of a text.

local byte = string.byte
local text = ("the 12 quick foxes, and 345 lazy dogs "):rep(1024)

local function is_digit(c) return c >= 48 and c <= 57 end

local function score(text)
  local words, digits = 0, 0
  for at = 1, #text do
    local c = byte(text, at)
    if c == 32 then words = words + 1 elseif is_digit(c) then digits = digits + 1 end
  end
  return words * 10 + digits
end

local total = 0
for _ = 1, 200 do total = total + score(text) end
print(total)
