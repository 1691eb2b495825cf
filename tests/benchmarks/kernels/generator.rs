//! The twin of `generator.sps`.

struct Generator(u64);

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % limit as u64) as usize
    }
}

fn shuffle(items: &mut [usize], generator: &mut Generator) {
    for i in (1..items.len()).rev() {
        items.swap(i, generator.below(i + 1));
    }
}

fn main() {
    let mut generator = Generator(88_172_645_463_325_252);
    let (mut items, mut rises) = (Vec::from_iter(0..1000), 0);
    for _ in 0..60_000 {
        shuffle(&mut items, &mut generator);
        rises += items.windows(2).filter(|pair| pair[0] < pair[1]).count();
    }
    println!("{rises}");
}
