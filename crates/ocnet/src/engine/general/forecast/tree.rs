//! A tree of words that holds each prefix and each suffix of its words. Letters are classes here.

pub(super) const ROOT: usize = 0;
/// The root is no child and no extension, so its number can stand for none.
const NONE: u32 = ROOT as u32;

/// The word `first`·`rest`, which is also the word `parent` with one more letter. Both come earlier in the tree.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    first: u32,
    rest: u32,
    /// The first of its children, one for each letter.
    children: u32,
}

pub(super) struct Tree {
    letters: usize,
    nodes: Vec<Node>,
    /// For each word v and letter a, the word a·v.
    extensions: Vec<u32>,
}

impl Tree {
    /// The words of up to one letter.
    pub fn new(letters: usize) -> Self {
        let mut tree = Self { letters, nodes: vec![Node::default()], extensions: vec![NONE; letters] };
        tree.split(ROOT);
        tree
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_leaf(&self, word: usize) -> bool {
        self.nodes[word].children == NONE
    }

    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&word| self.is_leaf(word))
    }

    pub fn parent(&self, word: usize) -> usize {
        self.nodes[word].parent as usize
    }

    pub fn first(&self, word: usize) -> usize {
        self.nodes[word].first as usize
    }

    pub fn rest(&self, word: usize) -> usize {
        self.nodes[word].rest as usize
    }

    /// `letter`·`word`, if the tree has it.
    pub fn extension(&self, letter: usize, word: usize) -> Option<usize> {
        let extension = self.extensions[word * self.letters + letter];
        (extension != NONE).then_some(extension as usize)
    }

    /// The longest prefix of `letter`·`word` in the tree.
    pub fn longest_prefix(&self, letter: usize, word: usize) -> usize {
        let mut prefixes = std::iter::successors(Some(word), |&own| Some(self.parent(own)));
        prefixes.find_map(|prefix| self.extension(letter, prefix)).expect("the root has every extension")
    }

    /// From the longest to the empty one.
    pub fn suffixes(&self, word: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(word), |&own| (own != ROOT).then(|| self.rest(own)))
    }

    /// Gives children to a word, and first to those of its suffixes that have none.
    pub fn split(&mut self, word: usize) {
        let leaves: Vec<_> = self.suffixes(word).take_while(|&suffix| self.is_leaf(suffix)).collect();
        for parent in leaves.into_iter().rev() {
            let Node { first, rest, .. } = self.nodes[parent];
            self.nodes[parent].children = self.len() as u32;
            self.extensions.resize(self.extensions.len() + self.letters * self.letters, NONE);
            for last in 0..self.letters as u32 {
                let (first, rest) =
                    if parent == ROOT { (last, NONE) } else { (first, self.nodes[rest as usize].children + last) };
                self.extensions[rest as usize * self.letters + first as usize] = self.len() as u32;
                self.nodes.push(Node { parent: parent as u32, first, rest, children: NONE });
            }
        }
    }

    /// Undoes the splits since the tree had `len` words.
    pub fn truncate(&mut self, len: usize) {
        self.nodes.truncate(len);
        self.extensions.truncate(len * self.letters);
        let links = self.nodes.iter_mut().map(|node| &mut node.children).chain(&mut self.extensions);
        links.filter(|link| **link as usize >= len).for_each(|link| *link = NONE);
    }
}
