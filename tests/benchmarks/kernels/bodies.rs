//! The twin of `bodies.sps`.

struct Body {
    mass: f64,
    position: [f64; 3],
    velocity: [f64; 3],
}

fn planet(index: f64) -> Body {
    let radius = 1.5 * index * index;
    let velocity = [0.0, (1.0 / radius).sqrt(), 0.0];
    Body { mass: 0.001, position: [radius, 0.0, 0.1 * index], velocity }
}

fn attract(a: &mut Body, b: &mut Body, dt: f64) {
    let [dx, dy, dz] = [0, 1, 2].map(|axis| b.position[axis] - a.position[axis]);
    let squared = dx * dx + dy * dy + dz * dz;
    let pull = dt / (squared * squared.sqrt());
    add_scaled(&mut a.velocity, [dx, dy, dz], pull * b.mass);
    add_scaled(&mut b.velocity, [dx, dy, dz], -(pull * a.mass));
}

fn add_scaled(sum: &mut [f64; 3], direction: [f64; 3], scale: f64) {
    for (part, change) in sum.iter_mut().zip(direction) {
        *part += change * scale;
    }
}

fn advance(mut bodies: &mut [Body], dt: f64) {
    while let [body, others @ ..] = bodies {
        for other in others.iter_mut() {
            attract(body, other, dt);
        }
        add_scaled(&mut body.position, body.velocity, dt);
        bodies = others;
    }
}

fn main() {
    let mut bodies = vec![Body { mass: 1.0, position: [0.0; 3], velocity: [0.0; 3] }];
    bodies.extend([1.0, 2.0, 3.0, 4.0].map(planet));
    for _ in 0..3_000_000 {
        advance(&mut bodies, 0.01);
    }
    println!("{}", (1000.0 * bodies[1].position[0]).round_ties_even());
}
