-- Loops on floats: the points of a grid that stay in the Mandelbrot set.

local function stays(cx, cy)
  local x, y = 0.0, 0.0
  for _ = 0, 100 do
    local xx, yy = x * x, y * y
    if xx + yy > 4.0 then return false end
    x, y = xx - yy + cx, 2.0 * x * y + cy
  end
  return true
end

local size, total = 700, 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    if stays(3.0 * column / size - 2.0, 2.0 * row / size - 1.0) then total = total + 1 end
  end
end
print(total)
