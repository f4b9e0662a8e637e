//! One alphabet of classes for a net and its environment.

use std::sync::Arc;

use super::{
    Classes, Diagram, Diagrams, MAX_STEPS, MAX_TRANSITIONS, TooComplex, name_of, product, split, variable_order,
};
use crate::{Letter, Net};

/// The net's letters as a diagram over `variables`, and the letter at each leaf. In a net with no
/// classes, a letter that is named as an assignment stands for that assignment alone.
fn partition(
    net: &Net,
    other: &Classes,
    variables: &[String],
    store: &mut Diagrams,
) -> Result<(Diagram, Vec<Option<Letter>>), TooComplex> {
    if let Some(own) = net.classes() {
        let place =
            |v: u32| variables.partition_point(|w| variable_order(w) < variable_order(&own.variables[v as usize]));
        let root = store.import(&own.nodes, own.root, &|variable| place(variable) as u32);
        return Ok((root, net.letters().take(own.names.len()).map(Some).collect()));
    }
    let (mut letters, mut cubes) = (Vec::new(), Vec::new());
    for letter in net.letters() {
        let name = net.letter_name(letter);
        if let Some(values) = other.values_of(name).filter(|values| name_of(variables, values) == name) {
            letters.push(letter);
            cubes.push(store.cube(&(0..).zip(values).collect::<Vec<_>>()));
        }
    }
    let (root, holding) = split(store, &cubes)?;
    Ok((root, holding.iter().map(|cubes| cubes.first().map(|&cube| letters[cube as usize])).collect()))
}

/// Gives both nets the classes that tell apart all that either does.
pub(crate) fn share_classes(nets: [&mut Net; 2]) -> Result<(), TooComplex> {
    let Some(some) = nets.iter().find_map(|net| net.classes.clone()) else { return Ok(()) };
    if nets[0].classes == nets[1].classes {
        return Ok(());
    }
    let mut variables: Vec<_> = nets.iter().flat_map(|net| net.classes()).flat_map(|c| c.variables.clone()).collect();
    variables.sort_unstable_by(|a, b| variable_order(a).cmp(&variable_order(b)));
    variables.dedup();
    let letters: usize = nets.iter().map(|net| net.letter_count()).sum();
    let mut store = Diagrams::new(MAX_STEPS + 64 * letters);
    let left = partition(nets[0], &some, &variables, &mut store)?;
    let right = partition(nets[1], &some, &variables, &mut store)?;
    let (root, pairs) = product(&mut store, left.0, right.0)?;
    let classes = Arc::new(Classes::new(variables, &store, root, pairs.len())?);
    let sources = |&(a, b): &(usize, usize)| [left.1[a], right.1[b]];
    let mut names = classes.names.clone();
    let mut images = nets.each_ref().map(|net| vec![Vec::new(); net.letter_count()]);
    for (side, images) in images.iter_mut().enumerate() {
        for (class, pair) in pairs.iter().enumerate() {
            if let Some(letter) = sources(pair)[side] {
                images[letter.index()].push(Letter::new(class));
            }
        }
        for (letter, image) in nets[side].letters().zip(images).filter(|(_, image)| image.is_empty()) {
            image.push(Letter::new(names.intern(nets[side].letter_name(letter)) as usize));
        }
    }
    for (net, images) in nets.into_iter().zip(images) {
        if net.moves.iter().map(|m| images[m.letter.index()].len()).sum::<usize>() > MAX_TRANSITIONS {
            return Err(TooComplex);
        }
        net.reletter(names.clone(), &images);
        net.classes = Some(classes.clone());
    }
    Ok(())
}
