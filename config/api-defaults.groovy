// japicmp takes an annotation's new attribute for an abstract method. With a default, it breaks nobody.
for (method in jApiClasses*.methods.flatten()) {
    if (method.newMethod.orElse(null)?.methodInfo2?.getAttribute('AnnotationDefault')) {
        method.compatibilityChanges.removeIf { it.type.name() == 'METHOD_ABSTRACT_ADDED_TO_CLASS' }
    }
}
return jApiClasses
