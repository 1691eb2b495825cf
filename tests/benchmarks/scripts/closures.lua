-- Closures that are made, composed and called.

local function make_counter(step)
  local count = 0
  return function() count = count + step; return count end
end

local function adder(n) return function(x) return x + n end end
local function compose(f, g) return function(x) return f(g(x)) end end

local function tally(n)
  local next, shift, sum = make_counter(n), compose(adder(1), adder(n)), 0
  for _ = 1, 10 do sum = sum + shift(next()) end
  return sum
end

local total = 0
for n = 0, 299999 do total = total + tally(n) end
print(total)
