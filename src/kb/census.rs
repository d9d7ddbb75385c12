//! Which constructs a knowledge base has at all, so that a search for one can often be spared.

use super::{Axiom, Direction, Expr, ExprId, Role};

/// Each is true once such a thing was made, whether or not an axiom that is switched on has it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Census {
    /// An inverse, a universal, a number restriction or a data restriction.
    pub beyond_elk: bool,
    /// An expression that is no name, conjunction or existential.
    pub beyond_trees: bool,
    /// A complement, a disjointness of classes, or a use of Nothing.
    pub negation: bool,
}

impl Census {
    #[inline]
    pub(super) fn add_expr(&mut self, expr: &Expr) {
        let is_tree = matches!(
            expr,
            Expr::Top | Expr::Bottom | Expr::Class(_) | Expr::And(_) | Expr::Some(..)
        );
        self.beyond_trees |= !is_tree;
        self.beyond_elk |= expr.keyword_beyond_elk().is_some();
        self.negation |= matches!(expr, Expr::Not(_)) || expr.parts().contains(&ExprId::BOTTOM);
    }

    pub(super) fn add_role(&mut self, role: Role) {
        self.beyond_elk |= role.direction == Direction::Inverse;
    }

    #[inline]
    pub(super) fn add_axiom(&mut self, axiom: &Axiom) {
        self.negation |= matches!(axiom, Axiom::Disjoint(_) | Axiom::DisjointUnion(..))
            || axiom.classes().contains(&ExprId::BOTTOM);
    }
}
