-- Loops over an array: the sieve of Eratosthenes.

local function count_primes(limit)
  local composite, count = {}, 0
  for n = 1, limit do composite[n] = false end
  for n = 2, limit do
    if not composite[n] then
      for multiple = n * n, limit, n do composite[multiple] = true end
      count = count + 1
    end
  end
  return count
end

local total = 0
for _ = 1, 200 do total = total + count_primes(50000) end
print(total)
