package org.relaxmap.pipeline.options;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Pattern;
import org.relaxmap.mri.pattern.Retrospective;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.pipeline.options.OptionFields.Range;

/** The option {@code undersample}, which reconstructs a fully sampled scan from some of its lines. */
public final class UndersampleOption {
    private static final int MAX_NAME_LENGTH = 40;

    private UndersampleOption() {}

    static @Nullable Undersampling read(OptionFields options) {
        OptionFields fields = options.object("undersample");
        if (fields == null) {
            return null;
        }
        Pattern pattern = pattern(fields);
        Scheme scheme = fields.choice("scheme", Scheme.values(), Scheme::name);
        var fraction = new Range("between 0 and 1, such as 0.15", rate -> rate > 0 && rate < 1, 0.15);
        Double rate = pattern instanceof Density
                ? Double.valueOf(fields.requiredNumber("rate", fraction))
                : fields.number("rate", fraction);
        return new Undersampling(
                pattern,
                Objects.requireNonNullElse(scheme, Undersampling.schemeOf(pattern, Scheme.U1)),
                Objects.requireNonNullElse(rate, Undersampling.rateOf(pattern, fraction.example())),
                fields.integer("centre", 0, 1024),
                Objects.requireNonNullElse(fields.integer("seed", Integer.MIN_VALUE, Integer.MAX_VALUE), 1));
    }

    private static Pattern pattern(OptionFields fields) {
        String name = fields.text("pattern", MAX_NAME_LENGTH);
        return name == null
                ? Density.VARIABLE
                : Pattern.named(name)
                        .orElseThrow(() -> fields.refusal(
                                "pattern", "must be one of " + Pattern.CHOICES + ", not " + Notes.quoted(name)));
    }

    public static Scan apply(@Nullable Undersampling recipe, Scan scan, Notes notes) {
        if (recipe == null) {
            return scan;
        }
        try {
            var full = new Retrospective(scan);
            Scan undersampled = full.undersampled(recipe);
            Undersampling drawn = full.spelledOut(recipe);
            notes.interpret("The scan was undersampled retrospectively to "
                    + undersampled.firstKSpace().samplings().getFirst().count() + " lines a contrast: "
                    + drawn.label() + ", a full centre " + drawn.centre() + " lines wide, seed " + recipe.seed()
                    + ".");
            return undersampled;
        } catch (BadInputException e) {
            throw new BadInputException("Option \"undersample\" cannot be met. " + e.getMessage(), e);
        }
    }
}
