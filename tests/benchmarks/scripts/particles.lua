-- Fields of records: particles that bounce in a box.

local function move(p)
  p.dy = p.dy - 0.125
  p.x = p.x + p.dx
  p.y = p.y + p.dy
  if p.x < 0.0 or p.x > 100.0 then p.dx = -p.dx end
  if p.y < 0.0 then
    p.y = 0.0
    p.dy = 3.0
    p.bounces = p.bounces + 1
  end
end

local particles = {}
for n = 1, 200 do particles[n] = { x = 50.0, y = n * 0.25, dx = n * 0.0625, dy = 0.0, bounces = 0 } end

for _ = 1, 20000 do
  for n = 1, #particles do move(particles[n]) end
end

local total = 0
for _, p in ipairs(particles) do total = total + p.bounces end
print(total)
