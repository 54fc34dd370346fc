<?php
/** Three paragraphs that differ from those of other articles in a few words and numbers only. */
function article(int $n): string {
    $goods = ['timber', 'slate', 'wool', 'cider', 'coal', 'barley', 'herring'];
    $text = '';
    foreach ([0, 1, 2] as $part) {
        $text .= sprintf(
            "Platform %d of station %d was built for the %s trade. In %d it handled %d wagons, most of them bound for the coast.\n\n",
            $part + 1, $n, $goods[($n + 2 * $part) % 7], 1840 + 3 * $n + $part, 211 + 17 * $n + 5 * $part);
    }
    return $text;
}
