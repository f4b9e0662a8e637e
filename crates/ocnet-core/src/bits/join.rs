//! One alphabet of classes for a net and its environment.

use std::sync::Arc;

use super::assignment::Assignment;
use super::{
    Classes, Diagram, Diagrams, MAX_STEPS, MAX_TRANSITIONS, MAX_VARIABLES, TooComplex, product, split, variable_order,
};
use crate::{Letter, Net};

/// The steps that joining may take for each letter of the two nets, beyond [`MAX_STEPS`].
const STEPS_PER_LETTER: usize = 64;
/// As many as two files may have. Recursion is as deep as their number.
const MAX_JOINED_VARIABLES: usize = 2 * MAX_VARIABLES;

/// The letters of `net` that are named as assignments to the variables of `other`, if `net` has no
/// classes of its own. A name with none of those variables, such as `work`, is an ordinary letter.
fn assignments<'a>(net: &'a Net, other: &Classes) -> Vec<(Letter, Assignment<'a>)> {
    let as_assignment = |letter| {
        let name = net.letter_name(letter);
        let assignment = Assignment::parse(name)?;
        let is_one_word = assignment.0 == [(name, true)];
        let shares_variable = assignment.0.iter().any(|&(variable, _)| other.has_variable(variable));
        let could_share = !assignment.0.is_empty() && !other.variables.is_empty();
        (if could_share { shares_variable } else { !is_one_word }).then_some((letter, assignment))
    };
    net.letters().filter(|_| net.classes().is_none()).filter_map(as_assignment).collect()
}

/// A letter of `net` that is named as an assignment but leaves out a variable of `other`, and that variable.
pub(crate) fn partial_assignment<'a>(net: &'a Net, other: &'a Classes) -> Option<(&'a str, &'a str)> {
    assignments(net, other).iter().find_map(|(letter, assignment)| {
        let missing = other.variables.iter().find(|variable| assignment.value(variable).is_none())?;
        Some((net.letter_name(*letter), missing.as_str()))
    })
}

/// A net's letters as a diagram over `variables`, and the letters that hold at each leaf.
fn partition(
    net: &Net,
    assignments: &[(Letter, Assignment<'_>)],
    variables: &[String],
    store: &mut Diagrams,
) -> Result<(Diagram, Vec<Vec<Letter>>), TooComplex> {
    let place = |name: &str| variables.partition_point(|other| variable_order(other) < variable_order(name)) as u32;
    if let Some(own) = net.classes() {
        let root = store.import(&own.nodes, own.root, &|variable| place(&own.variables[variable as usize]));
        return Ok((root, net.letters().take(own.count()).map(|letter| vec![letter]).collect()));
    }
    let cube = |(_, assignment): &(Letter, Assignment<'_>)| {
        store.cube(&assignment.0.iter().map(|&(variable, value)| (place(variable), value)).collect::<Vec<_>>())
    };
    let cubes: Vec<_> = assignments.iter().map(cube).collect();
    let (root, holding) = split(store, &cubes)?;
    Ok((root, holding.iter().map(|cubes| cubes.iter().map(|&cube| assignments[cube as usize].0).collect()).collect()))
}

/// Gives both nets the classes that tell apart all that either does. The result says, for each
/// letter, whether it comes from the first net, and is `None` if the classes needed no change.
pub(crate) fn share_classes(nets: [&mut Net; 2]) -> Result<Option<Vec<bool>>, TooComplex> {
    let Some(some) = nets.iter().find_map(|net| net.classes.clone()) else { return Ok(None) };
    if nets[0].classes == nets[1].classes {
        return Ok(None);
    }
    let named = nets.each_ref().map(|net| assignments(net, &some));
    let of_classes = nets.iter().flat_map(|net| net.classes()).flat_map(|c| c.variables.iter().map(String::as_str));
    let of_names = named.iter().flatten().flat_map(|(_, assignment)| assignment.0.iter().map(|literal| literal.0));
    let mut variables: Vec<_> = of_classes.chain(of_names).collect();
    variables.sort_unstable_by_key(|variable| variable_order(variable));
    variables.dedup();
    if variables.len() > MAX_JOINED_VARIABLES {
        return Err(TooComplex);
    }
    let variables: Vec<_> = variables.into_iter().map(str::to_owned).collect();
    let letters: usize = nets.iter().map(|net| net.letter_count()).sum();
    let mut store = Diagrams::new(MAX_STEPS + STEPS_PER_LETTER * letters);
    let left = partition(nets[0], &named[0], &variables, &mut store)?;
    let right = partition(nets[1], &named[1], &variables, &mut store)?;
    let (root, pairs) = product(&mut store, left.0, right.0)?;
    let classes = Arc::new(Classes::new(variables, &store, root, pairs.len())?);
    let mut names = classes.names.clone();
    let mut images = nets.each_ref().map(|net| vec![Vec::new(); net.letter_count()]);
    for (side, images) in images.iter_mut().enumerate() {
        for (class, &(a, b)) in pairs.iter().enumerate() {
            for letter in [&left.1[a], &right.1[b]][side] {
                images[letter.index()].push(Letter::new(class));
            }
        }
        for (letter, image) in nets[side].letters().zip(images).filter(|(_, image)| image.is_empty()) {
            image.push(Letter::new(names.intern(nets[side].letter_name(letter)) as usize));
        }
    }
    let mut from_first = vec![false; names.len()];
    images[0].iter().flatten().for_each(|letter| from_first[letter.index()] = true);
    for (net, images) in nets.into_iter().zip(images) {
        if net.moves.iter().map(|m| images[m.letter.index()].len()).sum::<usize>() > MAX_TRANSITIONS {
            return Err(TooComplex);
        }
        net.reletter(names.clone(), &images);
        net.classes = Some(classes.clone());
    }
    Ok(Some(from_first))
}
