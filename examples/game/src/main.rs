//! A game loop in which each entity is a coroutine of a script.

use schemite::{Coroutine, Engine, Error, Handle, Limits};

const WIDTH: usize = 12;

struct Entity {
    glyph: char,
    place: usize,
}

#[schemite::methods(fields(mut glyph, place))]
impl Entity {
    pub fn step_towards(&mut self, goal: usize) {
        self.place = goal.clamp(self.place.saturating_sub(1), self.place + 1).min(WIDTH - 1);
    }

    pub fn is_beside(&self, other: &Entity) -> bool {
        self.place.abs_diff(other.place) <= 1
    }
}

struct Game {
    /// Handles and coroutines do not keep their engine alive.
    _engine: Engine,
    actors: Vec<(Handle, Coroutine)>,
}

impl Game {
    fn new() -> Result<Game, Error> {
        // The fuel is for one entity in one frame.
        let limits = Limits::new().fuel(10_000);
        let engine = Engine::builder()
            .import("(scheme base)")
            .import("(schemite coroutines)")
            .limits(limits)
            .build()?;
        engine.define_type::<Entity>()?;
        engine.load("behaviours.scm", include_str!("../scheme/behaviours.scm"))?;

        let guard = engine.adopt(Entity { glyph: 'G', place: 1 })?;
        let dog = engine.adopt(Entity { glyph: 'd', place: 9 })?;
        let troll = engine.adopt(Entity { glyph: 'T', place: 11 })?;
        let actors = vec![
            (guard.clone(), engine.coroutine("patrol", (&guard, 1, 4))?),
            (dog.clone(), engine.coroutine("chase", (&dog, &guard))?),
            (troll.clone(), engine.coroutine("sulk", (&troll,))?),
        ];
        Ok(Game { _engine: engine, actors })
    }

    /// Gives each entity its turn, and draws the world. One whose script fails is taken out.
    fn frame(&mut self) -> Result<String, Error> {
        self.actors.retain_mut(|(_, mind)| {
            mind.resume(()).inspect_err(|error| eprintln!("{error}")).is_ok()
        });
        let mut row = ['.'; WIDTH];
        for (body, _) in &self.actors {
            body.with(|entity: &Entity| row[entity.place] = entity.glyph)?;
        }
        Ok(String::from_iter(row))
    }
}

fn main() -> Result<(), Error> {
    let mut game = Game::new()?;
    for _ in 0..12 {
        println!("{}", game.frame()?);
    }
    Ok(())
}

#[test]
fn the_guard_patrols_the_dog_catches_up_and_the_troll_is_stopped() -> Result<(), Error> {
    let mut game = Game::new()?;
    let frames = (0..12).map(|_| game.frame()).collect::<Result<Vec<_>, _>>()?;
    assert_eq!(
        [&frames[0], &frames[2], &frames[3]],
        ["..G.....d..T", "....G..d...T", "....G..d...."]
    );
    assert_eq!(frames[11], "...G!.......");
    Ok(())
}
