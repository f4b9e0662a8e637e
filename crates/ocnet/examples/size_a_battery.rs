//! How the battery of a solar sensor must grow with the number of cloudy days in a row that it has to outlast.

use std::error::Error;

use ocnet::{Assumption, Conclusion, NetBuilder, Options, Problem};

fn main() -> Result<(), Box<dyn Error>> {
    let mut builder = NetBuilder::new();
    let on = builder.state("on");
    builder.initial(on).accepting(on);
    for (hour, effect) in [("night", -30), ("cloud", -10), ("sun", 250)] {
        let hour = builder.letter(hour);
        builder.transition(on, hour, effect, on);
    }
    let sensor = builder.build();

    for cloudy_days in 1..=6 {
        let days = Assumption::Regex("(night{14} (sun{10} | cloud{10}))*".into());
        let spell = Assumption::Never(format!("(night{{14}} cloud{{10}}){{{}}}", cloudy_days + 1));
        let verdict = ocnet::min_capacity(&Problem::assuming_all(sensor.clone(), [days, spell])?, &Options::default())?;
        match (verdict.conclusion(), &verdict.witness_below, &verdict.pump) {
            (Conclusion::Least(capacity), Some(worst), _) => println!("{cloudy_days}: {capacity} mAh, for {worst}"),
            (Conclusion::NoValue, _, Some(pump)) => println!("{cloudy_days}: no battery outlasts {pump}"),
            (other, ..) => println!("{cloudy_days}: {other:?}"),
        }
    }
    Ok(())
}
