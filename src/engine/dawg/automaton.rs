//! The DAWG of a pattern: the smallest automaton for its suffixes, with end-pos sets.

use crate::bits;
use crate::engine::letter_classes::LetterClasses;

/// A pattern of m letters has under 2m states, which fits for every allowed m.
pub(super) type State = u16;

const ROOT: State = 0;

/// The longest factor of the pattern that ends at some position of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Configuration {
    pub(super) state: State,
    pub(super) length: u16,
}

/// The factors that share one end-pos set. They are suffixes of the longest, and have every length
/// from `link_length + 1` to `length`.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub(super) length: u16,
    pub(super) link: State,
    pub(super) link_length: u16,
    /// The least member of the end-pos set.
    pub(super) first_end: u16,
}

pub(super) struct Automaton {
    classes: LetterClasses,
    nodes: Vec<Node>,
    /// By state and class: the state after the paper's Dawg-Delta, and the most that the length
    /// can then be. Suffix links are followed here once, and not for each letter of the text.
    steps: Vec<Configuration>,
    end_pos: Vec<u64>,
    words: usize,
}

impl Automaton {
    pub(super) fn new(pattern: &[u8]) -> Self {
        let classes = LetterClasses::new(pattern);
        let Graph { mut nodes, edges, width } = Graph::new(pattern, &classes);
        let mut by_length: Vec<usize> = (0..nodes.len()).collect();
        by_length.sort_unstable_by_key(|&state| nodes[state].length);

        let mut steps = vec![Configuration::default(); edges.len()];
        for &state in &by_length {
            let Node { length, link, .. } = nodes[state];
            nodes[state].link_length = nodes[usize::from(link)].length;
            for class in 0..width {
                steps[state * width + class] = match edges[state * width + class] {
                    ROOT => steps[usize::from(link) * width + class],
                    next => Configuration { state: next, length: length + 1 },
                };
            }
        }

        let words = bits::words_for(pattern.len());
        let mut end_pos = vec![0; nodes.len() * words];
        for &state in by_length[1..].iter().rev() {
            let Node { link, first_end, .. } = nodes[state];
            bits::insert(&mut end_pos[state * words..], first_end.into());
            for word in 0..words {
                end_pos[usize::from(link) * words + word] |= end_pos[state * words + word];
            }
        }
        Self { classes, nodes, steps, end_pos, words }
    }

    /// The configuration after one more letter of the text.
    pub(super) fn step(&self, from: Configuration, letter: u8) -> Configuration {
        let next =
            self.steps[usize::from(from.state) * self.classes.count + self.classes.of(letter)];
        Configuration { state: next.state, length: next.length.min(from.length + 1) }
    }

    pub(super) fn node(&self, state: State) -> Node {
        self.nodes[usize::from(state)]
    }

    /// The lengths of the prefixes of the pattern that end in the state's factors.
    pub(super) fn end_pos(&self, state: State) -> &[u64] {
        &self.end_pos[usize::from(state) * self.words..][..self.words]
    }

    /// A factor without its first letter.
    pub(super) fn shorten(&self, factor: Configuration) -> Configuration {
        let node = self.node(factor.state);
        let length = factor.length - 1;
        let state = if length == node.link_length { node.link } else { factor.state };
        Configuration { state, length }
    }

    /// The longest suffix of a factor that belongs to another state.
    pub(super) fn follow_link(&self, factor: Configuration) -> Configuration {
        let node = self.node(factor.state);
        Configuration { state: node.link, length: node.link_length }
    }

    /// The length of the longest suffix of `factor` that also ends prefix `end` of the pattern.
    pub(super) fn common_suffix(&self, mut factor: Configuration, end: usize) -> usize {
        while factor.length > 0 && !bits::contains(self.end_pos(factor.state), end) {
            factor = self.follow_link(factor);
        }
        factor.length.into()
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.steps[..]) + size_of_val(&self.end_pos[..])
    }
}

/// States, suffix links and edges, grown one letter at a time as Blumer et al. (1985) do.
struct Graph {
    nodes: Vec<Node>,
    /// By state and class. No edge leads to the root, so `ROOT` means that there is none.
    edges: Vec<State>,
    width: usize,
}

impl Graph {
    fn new(pattern: &[u8], classes: &LetterClasses) -> Self {
        let most_states = 2 * pattern.len() + 1;
        let mut graph = Self {
            nodes: Vec::with_capacity(most_states),
            edges: Vec::with_capacity(most_states * classes.count),
            width: classes.count,
        };
        let mut last = graph.add(Node::default());
        for &letter in pattern {
            last = graph.extend(last, classes.of(letter));
        }
        graph
    }

    fn add(&mut self, node: Node) -> State {
        self.nodes.push(node);
        self.edges.resize(self.nodes.len() * self.width, ROOT);
        (self.nodes.len() - 1) as State
    }

    /// Appends a letter to the prefix whose state is `last`, and returns the new prefix's state.
    fn extend(&mut self, last: State, class: usize) -> State {
        let length = self.nodes[usize::from(last)].length + 1;
        let new = self.add(Node { length, first_end: length, ..Node::default() });
        let Some(parent) = self.redirect(last, class, ROOT, new) else {
            return new;
        };
        let child = self.edges[usize::from(parent) * self.width + class];
        let suffix_length = self.nodes[usize::from(parent)].length + 1;
        let mut link = child;
        if self.nodes[usize::from(child)].length > suffix_length {
            // Only the child's shorter factors gain the new end position, so it splits in two.
            link = self.add(Node { length: suffix_length, ..self.nodes[usize::from(child)] });
            let row = usize::from(child) * self.width;
            self.edges.copy_within(row..row + self.width, usize::from(link) * self.width);
            self.nodes[usize::from(child)].link = link;
            self.redirect(parent, class, child, link);
        }
        self.nodes[usize::from(new)].link = link;
        new
    }

    /// Along the suffix path from `state`, points edges to `old` at `new`. Returns the first state
    /// whose edge goes elsewhere.
    fn redirect(
        &mut self,
        mut state: State,
        class: usize,
        old: State,
        new: State,
    ) -> Option<State> {
        loop {
            let edge = &mut self.edges[usize::from(state) * self.width + class];
            if *edge != old {
                return Some(state);
            }
            *edge = new;
            if state == ROOT {
                return None;
            }
            state = self.nodes[usize::from(state)].link;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(automaton: &Automaton, text: &str) -> Configuration {
        text.bytes().fold(Configuration::default(), |from, letter| automaton.step(from, letter))
    }

    fn end_pos(automaton: &Automaton, factor: Configuration) -> Vec<usize> {
        (0..64).filter(|&end| bits::contains(automaton.end_pos(factor.state), end)).collect()
    }

    #[test]
    fn end_pos_sets_of_example_1() {
        let automaton = Automaton::new(b"agcagccag");
        let state = |factor| read(&automaton, factor).state;
        assert_eq!(end_pos(&automaton, read(&automaton, "ag")), [2, 5, 9]);
        assert_eq!(end_pos(&automaton, read(&automaton, "gcc")), [7]);
        assert_eq!(state("g"), state("ag"));
        assert_eq!(state("gc"), state("agc"));
        assert_eq!(automaton.node(state("g")).length, 2);
        assert_eq!(automaton.node(state("gc")).length, 3);
    }

    #[test]
    fn f_sets_of_example_3() {
        let automaton = Automaton::new(b"cattcatgatcat");
        let factor = read(&automaton, "atcat");
        assert_eq!(factor.length, 5);
        let three = automaton.shorten(automaton.shorten(factor));
        assert_eq!(end_pos(&automaton, three), [3, 7, 13]);
        assert_eq!(end_pos(&automaton, automaton.shorten(three)), [3, 7, 10, 13]);
    }

    #[test]
    fn configurations_of_example_4() {
        let automaton = Automaton::new(b"aggga");
        let text = "aggagcatgggactaga";
        assert_eq!(automaton.nodes.len(), 8);
        assert_eq!(read(&automaton, &text[..5]), read(&automaton, "ag"));
        assert_eq!(read(&automaton, &text[..5]).length, 2);
        assert_eq!(read(&automaton, &text[..11]).state, read(&automaton, "aggg").state);
        assert_eq!(read(&automaton, &text[..11]).length, 3);
    }

    #[test]
    fn a_foreign_letter_leads_to_the_root() {
        assert_eq!(read(&Automaton::new(b"aggga"), "aggt"), Configuration::default());
    }
}
